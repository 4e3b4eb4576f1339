#!/usr/bin/env bash
# Submits the batch scripts to a private two-node Slurm, and compares their results with a lone run's.
# Exits with 77 where that cluster cannot run.
set -euo pipefail

program=$(realpath "${1:?usage: slurm_test.sh PATH_TO_CHROMAWALK}")
slurm=$(realpath "$(dirname "$0")/../../slurm")
checkout=${slurm%/*}
# Inside a real allocation, these would steer our jobs.
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SRUN_@}"
dir=$(mktemp -d /tmp/chromawalk-slurm-XXXXXX)
cd "$dir"

clean_up() {
    local status=$?
    ((status == 0 || status == 77)) || tail -n 30 slurm-*.out cluster/*.log >&2 || true
    [[ ! -f cluster/slurm.conf ]] || "$slurm/local-cluster" stop cluster
    rm -rf "$dir"
}
trap clean_up EXIT
trap 'exit 1' INT TERM

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

submit() { timeout 30 sbatch --parsable -N2 "$slurm/$1.sbatch" "${@:2}"; }
state_of() { timeout 30 squeue -h -t all -j "$1" -o %T; }
digest_of() { timeout 60 "$program" stats "$1" --json | grep -oE '"digest": *"?[[:alnum:]]+'; }

# expect_end JOB STATE
expect_end() {
    local state deadline=$((SECONDS + 180))
    while state=$(state_of "$1") && [[ $state =~ ^(PENDING|CONFIGURING|RUNNING|COMPLETING|REQUEUED)$ ]]; do
        ((SECONDS < deadline)) || break
        sleep 0.2
    done
    [[ $state == "$2" ]] || fail "job $1 is $state, not $2"
}

expect_both_nodes() {
    [[ $(cut -d ' ' -f 2 "ranks.$1" | sort | xargs) == "node1 node2" ]] || fail "job $1 had not one rank per node"
}

expect_same_index() { [[ $(digest_of "$1") == "$digest" ]] || fail "$1 differs from the lone run's index"; }
signal_ranks() { cut -d ' ' -f 1 "ranks.$1" | xargs kill "-$2"; }

# freeze_after JOB FILE: holds a build still once FILE is committed, so that it cannot finish before Slurm delivers a
# signal.
freeze_after() {
    local deadline=$((SECONDS + 120))
    until [[ -e $2 && -s ranks.$1 ]] && (($(wc -l <"ranks.$1") == 2)); do
        ((SECONDS < deadline)) || fail "job $1 never committed $2"
        sleep 0.005
    done
    signal_ranks "$1" STOP
}

# 4,000 genes in 200 families, and a read from every 40th.
write_inputs() {
    awk 'function base() { return substr("ACGT", 1 + int(4 * rand()), 1) }
    BEGIN {
        srand(1)
        for (gene = 0; gene < 4000; gene++) {
            if (gene % 20 == 0) for (bases = ""; length(bases) < 1500;) bases = bases base()
            for (i = 0; i < 20; i++) {
                at = int(1500 * rand())
                bases = substr(bases, 1, at) base() substr(bases, at + 2)
            }
            print ">gene" gene "\n" bases >"genes.fa"
            if (gene % 40 == 0) print ">read" gene "\n" substr(bases, 500, 150) >"reads.fa"
        }
    }'
}

"$slurm/local-cluster" start cluster
# shellcheck source=/dev/null
source cluster/env

export CHROMAWALK=$dir/rank
cat >"$CHROMAWALK" <<EOF
#!/usr/bin/env bash
echo "\$\$ \$SLURMD_NODENAME" >>"$dir/ranks.\$SLURM_JOB_ID"
exec ${program@Q} "\$@"
EOF
chmod +x "$CHROMAWALK"

write_inputs
input=(genes.fa --label-by record)
timeout 120 "$program" build "${input[@]}" -o lone.h5 --quiet
timeout 120 "$program" query lone.h5 reads.fa -o lone.tsv --quiet
digest=$(digest_of lone.h5)
(($(wc -l <lone.tsv) > 100)) || fail "the lone query missed reads"

echo "A build on two nodes gives the lone run's index."
job=$(submit build "${input[@]}" -o spread.h5)
expect_end "$job" COMPLETED
expect_both_nodes "$job"
expect_same_index spread.h5

echo "Nodes with CPUs to spare get several ranks, unless the user has sized a rank."
job=$(CHROMAWALK_CPUS_PER_RANK=1 submit build "${input[@]}" -o several.h5)
expect_end "$job" COMPLETED
grep -q 'on 4 ranks of 1 thread' "slurm-$job.out" || fail "job $job had not a rank for each CPU"
expect_same_index several.h5
job=$(CHROMAWALK_CPUS_PER_RANK=1 submit build "${input[@]}" --memory 1G -o sized.h5)
expect_end "$job" COMPLETED
expect_both_nodes "$job"

echo "A query on two nodes gives the lone run's answers."
job=$(submit query spread.h5 reads.fa -o spread.tsv)
expect_end "$job" COMPLETED
expect_both_nodes "$job"
cmp lone.tsv spread.tsv || fail "the answers differ"

echo "So does a query on an index that is sharded over them."
job=$(submit query spread.h5 reads.fa --partition shard -o sharded.tsv)
expect_end "$job" COMPLETED
expect_both_nodes "$job"
grep -q 'sharded over 2 ranks' "slurm-$job.out" || fail "job $job did not shard the index"
cmp lone.tsv sharded.tsv || fail "the sharded answers differ"

echo "Reads are located on two nodes as by a lone run."
"$program" build "${input[@]}" --coordinates -o located.h5 --quiet
"$program" locate located.h5 reads.fa --align --max-hits 3 -o lone.paf --quiet
job=$(submit locate located.h5 reads.fa --align --max-hits 3 -o spread.paf)
expect_end "$job" COMPLETED
expect_both_nodes "$job"
[[ -s lone.paf ]] || fail "no read was located"
cmp lone.paf spread.paf || fail "the alignments differ"

echo "Walks on a graph that is sharded over two nodes are the lone run's, as text and as a matrix."
awk 'BEGIN { for (i = 0; i < 3000; i++) print "n" (i % 499), "n" (i * i % 307), 1 + i % 7 }' >edges.txt
walks=(edges.txt --length 20 -p 0.5 -q 2)
for ending in tsv h5; do
    timeout 120 "$program" walk "${walks[@]}" -o "lone-walks.$ending" --quiet
    job=$(submit walk "${walks[@]}" --partition shard -o "walks.$ending")
    expect_end "$job" COMPLETED
    expect_both_nodes "$job"
    cmp "lone-walks.$ending" "walks.$ending" || fail "the walks differ"
done
(($(wc -w <walks.tsv) == 499 * 20)) || fail "walks are missing"

echo "Families that are ranked on two nodes are the lone run's."
printf 'first\tn1\nfirst\tn2\nsecond\tn3\n' >sets.tsv
families=(edges.txt --queries sets.tsv --replicates 200)
timeout 120 "$program" rwr "${families[@]}" -o lone-families.tsv --quiet
job=$(submit rwr "${families[@]}" -o families.tsv)
expect_end "$job" COMPLETED
expect_both_nodes "$job"
cmp lone-families.tsv families.tsv || fail "the families differ"

echo "So are the sequences that go with a trait."
awk 'BEGIN { for (gene = 0; gene < 200; gene++) print "gene" gene, gene % 7 }' >trait.tsv
timeout 120 "$program" associate lone.h5 --phenotype trait.tsv -o lone-associated.tsv --quiet
job=$(submit associate lone.h5 --phenotype trait.tsv -o associated.tsv)
expect_end "$job" COMPLETED
expect_both_nodes "$job"
cmp lone-associated.tsv associated.tsv || fail "the associations differ"

echo "Vectors that are trained on two nodes tell two cliques apart."
awk 'BEGIN { for (i = 0; i < 20; i++) for (j = 0; j < i; j++) print "a" i, "a" j "\nb" i, "b" j }' >cliques.txt
job=$(submit embed cliques.txt --dimensions 16 -o nodes.npy)
expect_end "$job" COMPLETED
expect_both_nodes "$job"
timeout 120 "$program" plot nodes.npy --method pca -o places.tsv --quiet
sides=$(tail -n +2 places.tsv | sort -gk 2 | cut -c 1 | uniq -c | xargs)
[[ $sides =~ ^20\ [ab]\ 20\ [ab]$ ]] || fail "along their first component, the cliques lie as $sides"

# granted ARGUMENT...: runs a job whose ranks log their settings, and sets `job`, and `memory` to what Slurm granted.
granted() {
    job=$(CHROMAWALK=$dir/environment timeout 30 sbatch --parsable -N2 "$@")
    expect_end "$job" COMPLETED
    memory=$(grep -oP -m 1 'TRES=cpu=.*mem=\K[^,]+' "slurm-$job.out")
}
cat >environment <<'EOF'
#!/usr/bin/env bash
scontrol show job "$SLURM_JOB_ID" | grep -E '^ *(Alloc)?TRES='
env | grep -E '^(SLURM_MEM|OMPI_MCA_oob)'
EOF
chmod +x environment

echo "A job gets all the memory of its nodes, unless the user asks for less."
for script in "$slurm"/*.sbatch; do
    grep -qx '#SBATCH --mem=0' "$script" || fail "$script does not ask for all memory"
done
granted "$slurm/build.sbatch"
[[ $memory == 4G ]] || fail "job $job got $memory of the two nodes' 4G"
granted --mem=700 "$slurm/build.sbatch"
[[ $memory == 1400M ]] || fail "job $job got $memory, not twice 700M"
grep -qx SLURM_MEM_PER_NODE=700 "slurm-$job.out" || fail "the ranks of job $job were not told of their memory"

echo "Under mpirun, keepalive is shortened where the user has not set it."
echo "oob_tcp_keepalive_probes = 4" >mca.conf
CHROMAWALK_LAUNCHER=mpirun OMPI_MCA_oob_tcp_keepalive_intvl=7 OMPI_MCA_mca_base_param_files=$dir/mca.conf \
    granted "$slurm/build.sbatch"
keepalive=$(grep -oP 'keepalive_\K.*' "slurm-$job.out" | grep -vx probes=4 | sort -u | xargs)
[[ $keepalive == "intvl=7 time=60" ]] || fail "job $job ran with the keepalive $keepalive"

echo "An installed script finds the installed program, from a relative path too."
cmake --install "${program%/*}" --prefix "$dir/a prefix" --component program >/dev/null
job=$(CHROMAWALK='' timeout 30 sbatch --parsable -N2 "a prefix/share/chromawalk/slurm/query.sbatch" \
    spread.h5 reads.fa -o installed.tsv)
expect_end "$job" COMPLETED
cmp lone.tsv installed.tsv || fail "the installed program's answers differ"

echo "The quick campaign runs every suite, with a rank on each node."
job=$(CHROMAWALK=$program submit benchmark --quick --ranks 2 --data data -o results)
expect_end "$job" COMPLETED
for suite in "$checkout"/bench/*.py; do
    suite=$(basename "$suite" .py)
    [[ $suite == campaign ]] || grep -q '"median"' "results/$suite.json" || fail "the suite $suite measured nothing"
done
(($(grep -cE '^\| 2 \|( [0-9.]+ s[^|]*\|){4}' results/benchmarks.md) == 2)) || fail "the tables lack two ranks"
grep -q 'on 2 nodes' results/benchmarks.md || fail "the tables do not name the allocation"
! grep -E '(KMC|miniasm).* failed' results/benchmarks.md || fail "a peer from Debian failed"

echo "A build that is warned of its wall time, again and again, gets through in a chain of allocations."
job=$(submit build "${input[@]}" --keep-work -o resumed.h5)
for file in batches-0.h5 fragments-0.h5 graph.h5; do
    freeze_after "$job" "resumed.h5.work/$file"
    timeout 30 scancel --batch --signal=USR1 "$job"
    sleep 2
    mv "ranks.$job" ranks.warned
    signal_ranks warned CONT
done
expect_end "$job" COMPLETED
(($(grep -c requeueing "slurm-$job.out") == 3)) || fail "job $job was not requeued three times"
grep -qE 'batches: (going on|reused)' "slurm-$job.out" || fail "job $job did not reuse its batches"
grep -q 'stage graph: reused' "slurm-$job.out" || fail "job $job did not reuse its graph"
expect_same_index resumed.h5

echo "A cancelled build stays cancelled."
job=$(submit build "${input[@]}" -o cancelled.h5)
freeze_after "$job" cancelled.h5.work/graph.h5
timeout 30 scancel "$job"
expect_end "$job" CANCELLED
! grep -q requeueing "slurm-$job.out" || fail "job $job was requeued"
