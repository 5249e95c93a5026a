"""Files that we write for the user to edit. A record of what we wrote tells an edited file from an untouched one."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pushover_mn.errors import InputError, Message

from .output import write_files

_RECORD = ".pushover-mn.json"


def remembered(folder: Path) -> dict[str, Any]:
    """The digests of the files written to this folder, and any settings kept with them."""
    try:
        record = json.loads((folder / _RECORD).read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def edited(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """The names of the files that would replace something that we did not write."""
    record = remembered(folder)
    return [
        name
        for name, data in files.items()
        if (folder / name).is_file() and _digest((folder / name).read_bytes()) not in (record.get(name), _digest(data))
    ]


def write_editable(
    folder: Path,
    files: Mapping[str, bytes],
    force: bool,
    settings: Mapping[str, object] | None = None,
    remedy: str = "",
) -> None:
    record, digests = remembered(folder), {name: _digest(data) for name, data in files.items()}
    refused = [
        Message(
            "{folder}: has been edited, or was not written by us. "
            "Use --force to overwrite it, {remedy}or another folder.",
            folder=folder / name,
            remedy=remedy,
        )
        for name in edited(folder, files)
    ]
    if refused and not force:
        raise InputError(*refused)
    kept = json.dumps(record | digests | dict(settings or {}), indent=1, default=float).encode()
    write_files({folder / name: data for name, data in {**files, _RECORD: kept}.items()})


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
