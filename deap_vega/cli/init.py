"""`deap-vega init`: a folder to start from."""

import argparse
from pathlib import Path

from deap_vega.cli.exits import as_argument
from deap_vega.examples.starter import starter
from deap_vega.formats import write
from deap_vega.model import InputError
from deap_vega.model.values import printable

LAUNCHER = '''\
"""SCOOP takes a file path, so this file is what `python -m scoop deap_vega.main` runs."""

from deap_vega.main import run

if __name__ == "__main__":
    run()
'''


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", metavar="DIR", nargs="?", type=Path, default=Path(), help="default: this folder"
    )


def run(args: argparse.Namespace) -> int:
    workbook, launcher = args.folder / "project.xlsx", args.folder / "deap_vega.main"
    if workbook.exists():
        raise InputError(f"{workbook} exists already, and is left as it is; name another folder")
    args.folder.mkdir(parents=True, exist_ok=True)
    write(starter(), workbook)
    print(
        printable(f"Wrote {workbook}: a small plan to edit. Its help sheet explains the columns.")
    )
    if launcher.exists():
        print(printable(f"Kept {launcher}, which was there already."))
    else:
        launcher.write_text(LAUNCHER, encoding="utf-8")
        print(printable(f"Wrote {launcher}: the launcher for python -m scoop deap_vega.main."))
    print(printable(f"Next: deap-vega solve {as_argument(workbook)}"))
    return 0
