"""The run folder: claiming a fresh one, and saving into it."""

import errno
import json
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from itertools import count
from pathlib import Path
from threading import Lock
from typing import Any

from deap_vega.formats.files import write_whole
from deap_vega.formats.garbage import without_collecting
from deap_vega.formats.planning.originals import ORIGINAL_FILES
from deap_vega.formats.planning.tools import HANDED_BACK, hand_back, own_suffix
from deap_vega.formats.stored.result_json import result_to_dict, tradeoff_to_dict
from deap_vega.formats.stored.risk_json import risk_to_dict
from deap_vega.model import Result, Risk, Tradeoff

# Creating this file is what claims a folder, so that of two racing runs only one can win.
_CLAIM = ".deap-vega-run"
_RUN_FILES = (
    *("result.json", "project.json", "checkpoint.npz", "report.html"),
    *("schedule.csv", "schedule.xlsx", "history.csv"),
    *(f"schedule{suffix}" for suffix in HANDED_BACK),
    *ORIGINAL_FILES,
    *("gantt.png", "resources.png", "convergence.png"),
    *("tradeoff.json", "tradeoff.csv", "tradeoff.xlsx", "tradeoff.png"),
    *("risk.json", "risk.csv", "risk.html", "risk.png", "drivers.png"),
)
# Matplotlib is not safe in two threads, and a short search can end while `preload` is drawing.
_drawing = Lock()


def new_run_folder(out: Path | None, name: str) -> Path:
    """Claim a folder that holds no run: `out` or a subfolder of it, or a new one under runs/."""
    if out is None:
        slug = "-".join(re.findall(r"\w+", name))[:40].rstrip("-") or "run"
        parent, stem = Path("runs"), f"{datetime.now():%Y%m%d-%H%M%S}-{slug}"
        first = parent / stem
    else:
        first, parent, stem = out, out, "run"
    _make_folder(first)
    if _claim(first):
        return first
    later = (parent / f"{stem}-{number}" for number in count(2))
    return next(folder for folder in later if _create(folder) and _claim(folder))


@without_collecting()
def save_run(result: Result, folder: Path) -> None:
    """Write a result's files, each whole or not at all, in place of any from before a resume."""
    write_whole(folder / "result.json", _json(result_to_dict(result)))
    with _drawing:
        from deap_vega.report.contents import run_files

        _write_all(folder, run_files(result))
    if result.risk:
        _save_figures(result.risk, folder, "risk.html")
    _save_plan(result, folder)


def save_risk(result: Result, folder: Path, solved: bool) -> None:
    """A simulation's files, with the result that holds its schedule if that was `solved` for it."""
    if result.risk is None:
        save_run(result, folder)
        return
    if solved:
        write_whole(folder / "result.json", _json(result_to_dict(replace(result, risk=None))))
    _save_figures(result.risk, folder, "report.html")


def save_tradeoff(tradeoff: Tradeoff, folder: Path) -> None:
    write_whole(folder / "tradeoff.json", _json(tradeoff_to_dict(tradeoff)))
    with _drawing:
        from deap_vega.report.contents import tradeoff_files

        _write_all(folder, tradeoff_files(tradeoff))


def preload() -> None:
    """Load the libraries, fonts and templates that saving needs. It writes nothing."""
    with _drawing:
        from deap_vega.report.contents import run_files, sample

        result = sample()
        result_to_dict(result)
        list(run_files(result))


def _save_figures(risk: Risk, folder: Path, page: str) -> None:
    write_whole(folder / "risk.json", _json(risk_to_dict(risk)))
    with _drawing:
        from deap_vega.report.contents import risk_files

        _write_all(folder, risk_files(risk, page))


def _save_plan(result: Result, folder: Path) -> None:
    """The planning tool's file. It comes last, so that a fault in it costs no other."""
    if result.schedule is not None and (suffix := own_suffix(result.project)):
        path = folder / f"schedule{suffix}"
        try:
            write_whole(path, hand_back(result.project, result.schedule, suffix))
        except OSError:
            raise
        except Exception as error:  # told like a full disk, so that the answer is still printed
            raise OSError(errno.EINVAL, str(error), str(path)) from error


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise NotADirectoryError(errno.ENOTDIR, "this is not a folder", str(folder)) from None


def _create(folder: Path) -> bool:
    with suppress(FileExistsError):
        folder.mkdir()
        return True
    return False


def _claim(folder: Path) -> bool:
    if any((folder / name).exists() for name in _RUN_FILES):
        return False
    with suppress(FileExistsError):
        (folder / _CLAIM).touch(exist_ok=False)
        return True
    return False


def _json(data: dict[str, Any]) -> bytes:
    return f"{json.dumps(data, indent=1, ensure_ascii=False)}\n".encode()


def _write_all(folder: Path, files: Iterable[tuple[str, bytes | None]]) -> None:
    for name, content in files:
        if content is None:
            (folder / name).unlink(missing_ok=True)
        else:
            write_whole(folder / name, content)
