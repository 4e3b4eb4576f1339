#!/usr/bin/env bash
# Clones the last commit from a local git URL, sets it up as the README says, and runs the main job.
set -euo pipefail
# shellcheck source=tests/release/common.sh
source "$(dirname "$0")/common.sh"

[[ -e $checkout/.git ]] || skip "$checkout is no git checkout"
git clone --quiet "file://$checkout" clone
clone/scripts/setup >setup.log || fail "scripts/setup: $(tail -n 30 setup.log)"
expect_main_job clone/build/chromawalk
