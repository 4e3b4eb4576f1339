#!/usr/bin/env bash
# Installs the conda package into a fresh prefix as a user without root, and uses it. scripts/conda-package runs this.
set -euo pipefail
channel=$(realpath "${1:?usage: conda_test.sh CHANNEL_FOLDER}")
# shellcheck source=tests/release/common.sh
source "$(dirname "$0")/common.sh"

# The user gets copies, since root's folders may be closed to others.
mkdir channel
cp -r "$channel"/{linux-64,noarch} channel
cp -r "$checkout/tests/python" tests
cp "$(command -v micromamba)" .
user=()
if ((EUID == 0)); then
    chown -R nobody "$dir"
    user=(setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups)
fi
mamba() { "${user[@]}" env HOME="$dir" MAMBA_ROOT_PREFIX="$dir/mamba" ./micromamba "$@"; }
installed() { mamba run --prefix "$dir/prefix" "$@"; }

mamba create --yes --quiet --prefix "$dir/prefix" --override-channels -c "$dir/channel" -c conda-forge \
    chromawalk h5py networkx pandas pytest scipy
[[ $(installed id -u) != 0 ]] || fail "the user is root"
foreign=$(ldd prefix/bin/chromawalk | awk -v prefix="$dir/prefix/" '$3 ~ /^\// && index($3, prefix) != 1 { print $1 }' |
    grep -vE '^(lib(c|m|dl|rt|util|pthread|resolv)\.so|.*ld-linux)') && fail "the program needs the system's $foreign"
[[ -f prefix/share/chromawalk/slurm/build.sbatch && -f prefix/share/man/man1/chromawalk.1 ]] || fail "files are missing"

echo "The main job runs on two ranks of the package's MPI."
export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,sm
mpirun() { installed mpirun "$@"; }
expect_main_job "$dir/prefix/bin/chromawalk"

echo "The module passes its tests."
installed timeout 600 pytest -q -p no:cacheprovider tests

if ! command -v qemu-x86_64 >/dev/null; then
    echo "Without qemu-user, an old CPU is not tried."
    exit
fi
echo "The program and the module give the same on a CPU without AVX2."
old_cpu() { qemu-x86_64 -cpu Nehalem "$@"; }
old_cpu prefix/bin/chromawalk build genomes/*.fa -o old.h5 --quiet
old_cpu prefix/bin/chromawalk query old.h5 reads.fa --min-fraction 1 --quiet | cmp - hits.tsv
# The extension alone, since NumPy's own needs are not ours to test.
expect "the module's label" "$(PYTHONPATH=$(echo prefix/lib/python3.*/site-packages/chromawalk | cut -d ' ' -f 1) old_cpu prefix/bin/python -c '
import ctypes, _native
read = open("reads.fa").read().split()[1]
labels = _native.Index(b"old.h5", (None, None)).query((read,), 1, 1, False)[1]
print(ctypes.py_object.from_buffer(labels).value)')" "$(awk 'NR == 1 { print substr($1, 2) }' reads.fa)"
