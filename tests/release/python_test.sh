#!/usr/bin/env bash
# Installs the Python package in the ways that docs/python.md names, and runs its tests, its examples and the
# tutorial outside the checkout.
set -euo pipefail
# shellcheck source=tests/release/common.sh
source "$(dirname "$0")/common.sh"

[[ -e $checkout/.git ]] || skip "$checkout is no git checkout"
for python in python3 /usr/bin/python3; do "$python" -m venv venv && break; done
PATH=$PWD/venv/bin:$PATH
# The depth, the compiler and the flags of build/, so that ccache has the objects.
export SKBUILD_BUILD_DIR=build-python CXX=${CXX:-c++} CMAKE_ARGS=-DCHROMAWALK_WERROR=ON
pip() { venv/bin/pip --disable-pip-version-check "$@" >pip.log 2>&1 || fail "pip $*: $(tail -n 30 pip.log)"; }

pip wheel --no-deps "$checkout"
pip install ./chromawalk-*.whl pytest h5py networkx pandas scipy matplotlib mypy
cp -r "$checkout/tests/python" tests
timeout 600 pytest -q -p no:cacheprovider tests

"$checkout/tests/release/tutorial_test.sh"

write_genomes
chromawalk build genomes/*.fa --counts --coordinates -o index.h5 --quiet
chromawalk similarity index.h5 -o similar.tsv --quiet
code_of python python >examples.py
python examples.py >examples.log || fail "the examples of docs/python.md"
printf 'import chromawalk\nreveal_type(chromawalk.Index("index.h5").labels)\n' >typed.py
mypy --strict typed.py | grep -E 'is "(builtins\.)?list\[(builtins\.)?str\]"' || fail "the package's types are not found"

pip uninstall --yes chromawalk
pip install "git+file://$checkout"
expect "the labels" "$(python -c 'import chromawalk; print(len(chromawalk.Index("index.h5").labels))')" 8
