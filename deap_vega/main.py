"""The entry point of `deap-vega`, `python -m deap_vega.main` and the SCOOP launcher."""

import sys

from deap_vega.cli.app import main


def run() -> None:
    sys.exit(main(sys.argv[1:]))


if __name__ == "__main__":
    run()
