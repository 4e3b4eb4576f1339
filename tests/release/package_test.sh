#!/usr/bin/env bash
# Makes the Debian packages and unpacks them. Uses the program, its man page, its completion and the libraries.
set -euo pipefail
build=$(realpath "${1:?usage: package_test.sh BUILD_FOLDER}")
# shellcheck source=tests/release/common.sh
source "$(dirname "$0")/common.sh"

command -v dpkg-shlibdeps >/dev/null || skip "dpkg-dev is not installed"
cpack --config "$build/CPackConfig.cmake" -B packages >cpack.log || fail "cpack: $(cat cpack.log)"
for package in packages/{chromawalk,libchromawalk-dev}_*.deb; do
    dpkg -x "$package" root
    dpkg-checkbuilddeps -I -d "$(dpkg-deb -f "$package" Depends)" /dev/null || fail "$package needs more than the build"
done
program=$dir/root/usr/bin/chromawalk

echo "The package depends on whatever holds a library that the program links."
depends=$(dpkg-deb -f packages/chromawalk_*.deb Depends)
for library in $(objdump -p "$program" | awk '$1 == "NEEDED" { print $2 }'); do
    owner=$(dpkg -S "*/lib/*-linux-gnu/$library" "/lib/*-linux-gnu/$library" 2>/dev/null | cut -d : -f 1 | sed -n 1p) || true
    [[ -n $owner && ", $depends," == *", $owner"[\ ,]* ]] || fail "'$depends' lacks the package of $library"
done

echo "The program has no large tables to fill at its start, as KMC's would be."
static_bytes=$(size "$program" | awk 'NR == 2 { print $2 + $3 }')
((static_bytes < 2000000)) || fail "the program has $static_bytes bytes of static variables"

echo "The main job runs."
expect_main_job "$program"

echo "The man page has every command, and no fault."
MANWIDTH=200 man --warnings -M root/usr/share/man chromawalk >manual.txt 2>warnings.txt
expect "the warnings of man" "$(cat warnings.txt)" ""
commands=$("$program" --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z][a-z-]*\) .*/\1/p')
for command in ${commands:?} "graph report GRAPH" "query INDEX READS..."; do
    grep -q "^   chromawalk $command" manual.txt || fail "the man page lacks $command"
done
grep -qF -- '--label-by file|record' manual.txt || fail "the man page lacks the choices of --label-by"

echo "Bash completes commands, options and choices, and leaves files to itself."
completions() {
    bash -c 'source "$0"; COMP_WORDS=(chromawalk "$@") COMP_CWORD=$#; _chromawalk; echo "${COMPREPLY[*]}"' \
        root/usr/share/bash-completion/completions/chromawalk "$@"
}
expect "a command" "$(completions que)" query
expect "an inner command" "$(completions graph cen)" centrality
expect "an option" "$(completions query index.h5 --min-f)" --min-fraction
expect "a choice" "$(completions build a.fa --label-by '')" "file record"
expect "a file" "$(completions query '')" ""

echo "The installed campaign finds the installed program."
root/usr/share/chromawalk/bench/campaign.py --quick rwr -o results >/dev/null 2>campaign.log || fail "$(cat campaign.log)"
grep -qF "$(sha256sum <"$program" | cut -c 1-64)" results/rwr.json || fail "the campaign ran another program"

echo "The program of docs/library.md links through find_package."
mkdir user
code_of cmake library >user/CMakeLists.txt
code_of cpp library >user/example.cpp
cmake -S user -B user/build -G Ninja -DCMAKE_PREFIX_PATH="$dir/root/usr" --log-level=WARNING
cmake --build user/build
expect "its output" "$(user/build/example index.h5 "$(sed -n '2s/\(.\{31\}\).*/\1/p' reads.fa)" | sed -n 1p)" a1
expect "its walk" "$(user/build/example index.h5 ACGT)" "x y z x"
