#!/usr/bin/env bash
# Install the package into a new environment outside the checkout, and use it as a newcomer would.
#   scripts/check_wheel.sh [PYTHON] [SOURCE]
# SOURCE is anything that pip installs, such as "deap-vega[mpp] @ git+file://localhost$PWD". The
# default is a wheel built here.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT

source=${2:-}
if [ -z "$source" ]; then
    "$root/.venv/bin/python" -m build --outdir "$work/dist" "$root" > "$work/build.log" 2>&1 ||
        { cat "$work/build.log"; exit 1; }
    source=$(echo "$work"/dist/*.whl)
fi
"${1:-python3}" -m venv "$work/env"
"$work/env/bin/python" -m pip install -q "$source"
chmod -R a-w "$work/env"
touch "$work/installed"

cd "$work"
export PATH="$work/env/bin:$PATH" NUMBA_CACHE_DIR="$work/cache"
deap-vega init plan
cd plan
deap-vega solve ./*.xlsx --out plain > /dev/null
python -m scoop -n 2 deap_vega.main --out scooped > /dev/null
for run in plain scooped; do
    grep -q '"status": "optimal"' "$run/result.json"
    test -s "$run/report.html"
done
deap-vega check ./*.xlsx plain/result.json
deap-vega solve "$root/deap_vega/examples/fit-out.xml" --out levelled > /dev/null
deap-vega check "$root/deap_vega/examples/fit-out.xml" levelled/result.json
test -s levelled/schedule.xml
# The superuser can write anywhere, so also look that nothing did.
written=$(find "$work/env" -type f -newer "$work/installed")
[ -z "$written" ] || { echo "written into the installation: $written"; exit 1; }
echo "the installed package works on $(python -V)"
