"""The exit codes, and how a fault or a hint is told."""

import re
import shlex
import sys

SCHEDULE = 0
NO_SCHEDULE = 1
BAD_INPUT = 2
INTERRUPTED = 130


def complain(*faults: str) -> None:
    from deap_vega.model.values import printable  # late: the entry point needs the codes at once

    for fault in faults:
        print(f"deap-vega: {printable(fault)}", file=sys.stderr)


def as_argument(path: object) -> str:
    """A path for a command that the user may paste. To cmd.exe, single quotes are plain letters."""
    text = str(path)
    if text.startswith("-"):  # or it would be taken for a flag
        text = f"./{text}"
    if sys.platform != "win32":
        return shlex.quote(text)
    return text if re.fullmatch(r"[\w.:/\\-]+", text) else f'"{text}"'
