"""Files that we write for the user to edit. A record of what we wrote tells an edited file from an untouched one."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from pushover_mn.errors import InputError

from .output import write_files

_RECORD = ".pushover-mn.json"


def remembered(folder: Path) -> dict[str, str]:
    """The digests of the files written to this folder, and any settings kept with them."""
    try:
        record = json.loads((folder / _RECORD).read_bytes())
    except (OSError, ValueError):
        return {}
    return {key: str(value) for key, value in record.items()} if isinstance(record, dict) else {}


def write_editable(
    folder: Path, files: Mapping[str, bytes], force: bool, settings: Mapping[str, str] | None = None
) -> None:
    record, digests = remembered(folder), {name: _digest(data) for name, data in files.items()}
    edited = [
        f"{folder / name}: has been edited, or was not written by us. Use --force to overwrite it, or another folder."
        for name in files
        if (folder / name).is_file() and _digest((folder / name).read_bytes()) not in (record.get(name), digests[name])
    ]
    if edited and not force:
        raise InputError(*edited)
    kept = json.dumps(record | digests | dict(settings or {}), indent=1).encode()
    write_files({folder / name: data for name, data in {**files, _RECORD: kept}.items()})


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
