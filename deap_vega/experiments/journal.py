"""The finished tasks of a long experiment, on disk, so that it can go on after an interruption.

The file holds a line of JSON with the version and settings, and then a line for each task.
"""

import json
import os
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

from filelock import FileLock, Timeout

from deap_vega.formats.files import quote, write_whole
from deap_vega.model import InputError
from deap_vega.parallel.pool import Pool

Task = TypeVar("Task")
Record = dict[str, Any]
# Is told how many tasks are done, and of how many.
Tally = Callable[[int, int], None]

FORMAT = 1
JOURNAL = "journal.jsonl"
_LOCK = ".lock"
_ADVICE = "choose another folder with --out"


class Journal:
    def __init__(self, file: BinaryIO, records: dict[str, Record]) -> None:
        self._file, self.records = file, records

    def complete(
        self,
        function: Callable[[Task], Record],
        tasks: Mapping[str, Task],
        pool: Pool,
        tally: Tally,
    ) -> None:
        """Do the tasks that have no record yet, and save each as it ends."""
        keys = [key for key in tasks if key not in self.records]
        tally(len(self.records), len(tasks))
        for index, record in pool.completed(function, [tasks[key] for key in keys]):
            self._add(keys[index], record)
            tally(len(self.records), len(tasks))

    def _add(self, key: str, record: Record) -> None:
        line = _line({"task": key, "record": record, "crc": _crc(key, record)})
        self._file.write(line)
        self._file.flush()
        self.records[key] = json.loads(line)["record"]  # exactly as a resumed run will see it


@contextmanager
def open_journal(folder: Path, settings: Record) -> Iterator[Journal]:
    """Begin in a new or empty folder, or go on in one that was begun with the same settings."""
    path, header = folder / JOURNAL, _line({"format": FORMAT, "settings": settings})
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    if not path.exists() and any(not file.name.startswith(".") for file in folder.iterdir()):
        raise InputError(f"{folder}: it holds other files; {_ADVICE}")
    with ExitStack() as stack:
        try:
            stack.enter_context(FileLock(folder / _LOCK, timeout=0))
        except Timeout:
            raise InputError(f"{folder}: another run is writing to it") from None
        if not path.exists():
            write_whole(path, header)
        try:
            records = _recover(path, json.loads(header)["settings"])
        except InputError as error:
            raise error.within(path) from None
        yield Journal(stack.enter_context(path.open("ab")), records)


def _recover(path: Path, settings: Record) -> dict[str, Record]:
    data = path.read_bytes()
    *lines, torn = data.split(b"\n")
    _check_header(_object(lines[0] if lines else b"", 1), settings)
    records = {}
    for number, line in enumerate(lines[1:], 2):
        entry = _object(line, number)
        if entry.get("crc") != _crc(entry.get("task"), entry.get("record")):
            raise _damaged(number)
        records[entry["task"]] = entry["record"]
    if torn:  # the run was killed as it wrote
        os.truncate(path, len(data) - len(torn))
    return records


def _check_header(header: Record, settings: Record) -> None:
    if header.get("format") != FORMAT:
        raise InputError(f"version {quote(header.get('format'))} is unknown (known: {FORMAT})")
    if not isinstance(stored := header.get("settings"), dict):
        raise _damaged(1)
    for name in settings | stored:
        if (then := stored.get(name)) != (now := settings.get(name)):
            raise InputError(
                f"it was begun with other settings ({name}: {quote(then)}, now {quote(now)}); "
                + _ADVICE
            )


def _object(line: bytes, number: int) -> Record:
    try:
        entry = json.loads(line)
    except (ValueError, RecursionError):
        entry = None
    if not isinstance(entry, dict):
        raise _damaged(number)
    return entry


def _damaged(number: int) -> InputError:
    return InputError(f"line {number} is damaged" + ("; delete it" if number > 1 else ""))


def _crc(key: object, record: object) -> int:
    return zlib.crc32(_line([key, record]))


def _line(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":"), default=str).encode() + b"\n"
