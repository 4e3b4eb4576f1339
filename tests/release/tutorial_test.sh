#!/usr/bin/env bash
# Follows docs/tutorial.md with the chromawalk and the python on the PATH, and expects the output that it shows.
# With a file as its argument, it keeps the tutorial's plot there.
set -euo pipefail
plot=${1:+$(realpath -m "$1")}
# shellcheck source=tests/release/common.sh
source "$(dirname "$0")/common.sh"

ln -s "$checkout/scripts" scripts
code_of sh tutorial >tutorial.sh
bash -euo pipefail tutorial.sh >found.txt 2>log.txt || fail "the tutorial: $(tail -n 20 log.txt)"
code_of text tutorial | diff --ignore-space-change - found.txt || fail "the tutorial shows other output"

cd tutorial
{ code_of python tutorial && echo 'print((shares[155] < shares.median(axis=1)).sum())'; } >tutorial.py
expect "the genomes that are paler at 1.55 Mb" "$(MATPLOTLIBRC=$checkout/bench/harness/plots.mplstyle python tutorial.py)" 4
grep -q 'position in USA300' windows.svg || fail "the plot has no axis"
[[ -z $plot ]] || cp windows.svg "$plot"
