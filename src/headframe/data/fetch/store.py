"""The folder of raw replies for one request.

`replies.json` is the record of what the folder holds, and `manifest.json` is the copy of it that the workflow owns and
may delete. A reply's name holds its checksum, so new replies never overwrite old ones, and replacing the record is the
one step that switches between them. Writers hold the provider's lock.
"""

import datetime as dt
import hashlib
import json
from pathlib import Path

from pydantic import BaseModel, ConfigDict, Field

from headframe.disk import write_whole
from headframe.site.errors import InputError

FORMAT = 1
RECORD = "replies.json"
REPLIES = "replies"


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class StoredFile(_Stored):
    """One page of a reply."""

    name: str = Field(pattern=r"^\w[\w.-]*$")
    sha256: str


class Reply(_Stored):
    """What the provider sent for one period."""

    period: str
    address: str  # with the names of variables in place of keys
    retrieved: dt.datetime
    complete: bool  # it has values up to the end of its period
    start: dt.datetime | None  # of the data, where it has a clock
    end: dt.datetime | None
    files: tuple[StoredFile, ...]


class Record(_Stored):
    """The replies to one request."""

    format: int = FORMAT
    source: str
    credit: str
    station: int | None = None
    finished: bool = True  # false after a first fetch broke off; the next one carries on from it
    replies: tuple[Reply, ...]


def reply_files(manifest: Path) -> list[Path]:
    """The stored replies that `manifest` lists, each checked against its checksum."""
    record = read_record(manifest)
    for reply in record.replies:
        if not is_intact(manifest.parent, reply):
            raise InputError(
                f"{manifest.parent}: the stored reply of {record.source} for {reply.period} is missing or has been "
                "changed. Restore it from a copy, or run 'snakemake --cores 1 refresh' to fetch it again."
            )
    return [path for reply in record.replies for path in paths_of(manifest.parent, reply)]


def attribution(manifest: Path) -> str:
    """One sentence that gives the source, the date and the credit."""
    record = read_record(manifest)
    days = sorted({reply.retrieved.date().isoformat() for reply in record.replies})
    when = f"on {days[0]}" if len(days) == 1 else f"from {days[0]} to {days[-1]}"
    return f"{record.source}, retrieved {when} ({record.credit})."


def read_record(path: Path) -> Record:
    """The record or manifest at `path`."""
    try:
        content = json.loads(path.read_bytes())
        if content["format"] > FORMAT:
            raise InputError(f"{path} was written by a later release of Headframe. Upgrade Headframe to use it.")
        return Record.model_validate(content)
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(
            f"{path} is missing or damaged. Restore it from a copy, or delete its folder to fetch the data again."
        ) from None


def write_record(path: Path, record: Record) -> bool:
    """Write `record` unless `path` already says the same, since a newer file makes later stages run again."""
    try:
        if read_record(path) == record:
            return False
    except InputError:
        pass
    write_whole(path, record.model_dump_json(indent=1).encode() + b"\n")
    return True


def paths_of(folder: Path, reply: Reply) -> list[Path]:
    """Where the pages of `reply` are kept."""
    return [folder / REPLIES / file.name for file in reply.files]


def is_intact(folder: Path, reply: Reply) -> bool:
    """Whether every page of `reply` is there, with the bytes that were received."""
    return all(
        path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == file.sha256
        for path, file in zip(paths_of(folder, reply), reply.files, strict=True)
    )


def keep_file(folder: Path, period: str, suffix: str, body: bytes) -> StoredFile:
    """Store one page. It has no effect on a study until a record lists it."""
    checksum = hashlib.sha256(body).hexdigest()
    file = StoredFile(name=f"{period}.{checksum[:12]}{suffix}", sha256=checksum)
    write_whole(folder / REPLIES / file.name, body)
    return file


def prune(folder: Path, *records: Record) -> None:
    """Delete the pages that none of `records` lists."""
    listed = {file.name for record in records for reply in record.replies for file in reply.files}
    for path in (folder / REPLIES).glob("*"):
        if path.name not in listed and path.is_file():
            path.unlink()
