#!/usr/bin/env bash
# Run tests in a new environment with the lowest version of each library that setup.cfg allows.
#   scripts/lowest_versions.sh [PYTEST ARGUMENTS]
# PYTHON names the interpreter: 3.11 or 3.12, since the oldest Numba knows no later one.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"${PYTHON:-python3.11}" -m venv "$work/env"
export PATH="$work/env/bin:$PATH" PYTHONPATH="$PWD" NUMBA_CACHE_DIR="$work/cache"
python - > "$work/lowest.txt" <<'PYTHON'
from configparser import ConfigParser

setup = ConfigParser()
setup.read("setup.cfg")
print(setup["options"]["install_requires"].replace(">=", "=="))
PYTHON
python -m pip install -q -r "$work/lowest.txt" hypothesis ipykernel nbclient nbformat psutil pytest
python -m pip freeze | grep -iE "^($(grep -oE '^[a-z0-9]+' "$work/lowest.txt" | paste -sd '|'))=="
python -m pytest -q -p no:cacheprovider "$@"
