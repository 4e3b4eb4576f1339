#!/usr/bin/env bash
# Runs the commands of docs/cookbook.md, and then the h5py examples of the manual on the files that these made.
set -euo pipefail
PATH=$(dirname "$(realpath "${1:?usage: docs_test.sh PATH_TO_CHROMAWALK}")"):$PATH
# shellcheck source=tests/release/common.sh
source "$(dirname "$0")/common.sh"

write_genomes
write_isolates
code_of sh cookbook >cookbook.sh
bash -euxo pipefail cookbook.sh >cookbook.log 2>&1 || fail "the cookbook: $(tail -n 20 cookbook.log)"

column() { tail -n +2 "$2" | cut -f "$1" | xargs; }
digest_of() { chromawalk stats "$1" --json --quiet | grep -oE '"digest": *"?[[:alnum:]]+'; }

expect "the reads with a hit" "$(column 1 best.tsv)" "a1 a2 a3 a4 b1 b2 b3 b4"
expect "their best labels" "$(column 2 best.tsv)" "a1 a2 a3 a4 b1 b2 b3 b4"
expect "the labels from a list" "$(chromawalk query grouped.h5 reads.fa --quiet | column 2 -)" "a a a a b b b b"
expect "the grown index" "$(digest_of grown.h5)" "$(digest_of index.h5)"
expect "the merged index" "$(digest_of merged.h5)" "$(digest_of index.h5)"
expect "the hits after a1 is dropped" "$(chromawalk query small.h5 reads.fa --quiet | cut -f 2 | grep -c a1)" 0
expect "the coverage of a1's gene" "$(column 1,6 abundance.tsv | cut -d ' ' -f 1,2)" "a1 2"
expect "the places of a1's gene" "$(awk '$1 == "a1" { print $6 }' places.paf | xargs)" "a1 a2 a3 a4"
expect "its own allele" "$(awk '$1 == "a1" && $6 == "a1" { print $8, $9, $15 }' alleles.paf)" "499 1499 cg:Z:1000M"
expect "its flanked sequence" "$(awk '/^>/ { n++; next } n == 1' flanked.fa | tr -d '\n')" "$(tail -n 1 genomes/a1.fa | cut -c 300-1699)"
expect "the associated sequences" "$(grep -c '>' associated.fa)" 2
expect "their place" "$(cut -f 6,8,9 associated.paf | xargs)" "chromosome 11970 12031"
expect "the sizes of the clusters" "$(column 3 clusters.tsv)" "4 4 4 4 4 4 4 4"
expect "the family of a1" "$(column 2 families.tsv | tr ' ' '\n' | sort | xargs)" "a1 a2 a3 a4"
expect "the number of steps" "$(wc -w <walks.tsv)" $((8 * 10 * 20))
expect "the predicted labels" "$(column 1,2 predicted.tsv)" "a4 A b4 B"
expect "the number of contigs" "$(grep -c '>' contigs.fa)" 1
(($(wc -c <contigs.fa) > 20000)) || fail "the contig is short"

for python in python3 /usr/bin/python3 ''; do "$python" -c 'import h5py' 2>/dev/null && break; done
[[ -n $python ]] || fail "no python3 has h5py"

# example PAGE CODE: what the page's example prints, followed by the code.
example() { { code_of python "$1" && echo "$2"; } | "$python"; }

expect "the index's labels" "$(example index-format '' | tail -n 1)" "['a1', 'a2', 'a3', 'a4', 'b1', 'b2', 'b3', 'b4']"
expect "the stored graph" \
    "$(example graphs 'for s, t, w in zip(sources, targets, weights): s < t and print(names[s], names[t], f"{w:.9g}")' | xargs)" \
    "$(column 1-3 similar.tsv)"
expect "the first stored walk" "$(example walks 'print(*first)')" "$(head -n 1 walks.tsv | xargs)"
expect "the stored family" "$(example rwr 'for n, s in zip(nodes, scores): print(n, f"{s:.9g}")' | xargs)" \
    "$(column 2,3 families.tsv)"
expect "the stored vectors nearest to a1" \
    "$(example cookbook 'print(*sorted(sorted(names, key=lambda n: ((vectors[n] - vectors["a1"]) ** 2).sum())[:4]))')" \
    "a1 a2 a3 a4"
