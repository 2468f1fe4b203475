"""The copy of a planner's file in a run folder, from which a resumed run hands it back."""

import json
from dataclasses import replace
from pathlib import Path

from deap_vega.formats.files import read_bytes, write_whole
from deap_vega.formats.planning.tools import HANDED_BACK
from deap_vega.model import InputError, Project
from deap_vega.model.source import Source

FORMAT = 1
_INDEX = "original.json"
ORIGINAL_FILES = (_INDEX, *(f"original{suffix}" for suffix in HANDED_BACK))


def keep_original(project: Project, folder: Path) -> None:
    if source := project.source:
        write_whole(folder / f"original{source.suffix}", source.data)
        index = {"format": FORMAT, "suffix": source.suffix, "project": source.project}
        write_whole(folder / _INDEX, json.dumps(index).encode())


def with_original(project: Project, folder: Path) -> Project:
    if not (path := folder / _INDEX).exists():
        return project
    try:
        index = json.loads(read_bytes(path))
        if index["format"] != FORMAT or index["suffix"] not in HANDED_BACK:
            raise InputError("this was written by a later release")
        path = path.with_suffix(index["suffix"])
        return replace(project, source=Source(path.suffix, read_bytes(path), index["project"]))
    except InputError as error:
        raise error.within(path) from None
    except (ValueError, LookupError, TypeError):
        raise InputError(f"{path}: the file is damaged") from None
