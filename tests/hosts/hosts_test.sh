#!/usr/bin/env bash
# Runs jobs on three hosts that share only a folder and a TCP network, and cuts one of them off in mid-build.
# Exits with 77 where the namespaces for that cannot be made.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

program=$(realpath "${1:?usage: hosts_test.sh PATH_TO_CHROMAWALK}")
here=$(realpath "$(dirname "$0")")
# shellcheck source=tests/release/common.sh
source "$here/../release/common.sh"
# shellcheck source=tests/hosts/network.sh
source "$here/network.sh"
isolate "$here/${0##*/}" "$program"

# These would steer our jobs to a real allocation, or to loopback.
unset "${!SLURM_@}" "${!OMPI_@}" "${!PMIX_@}"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
# The parameters that slurm/job.sh sets, here for a silence of 2 + 3 × 1 seconds.
export OMPI_MCA_oob_tcp_keepalive_time=2 OMPI_MCA_oob_tcp_keepalive_intvl=1 OMPI_MCA_oob_tcp_keepalive_probes=3
readonly bound=30 # seconds from the cut until all has ended; Open MPI's own parameters take 480

hosts=(host1 host2 host3)
trap '(($? == 0)) || tail -n 30 ./*.log >&2' EXIT

# spread NAME ARGUMENT...: runs the program with two ranks on each host, which note themselves in NAME.ranks.
# They outnumber the cores, so one that waits must not spin.
spread() {
    # shellcheck disable=SC2016 # for the rank's shell
    on host1 timeout -k 5 180 mpirun --host host1:2,host2:2,host3:2 -n 6 --map-by node --bind-to none \
        --mca plm_rsh_agent "$dir/agent" --mca plm_rsh_no_tree_spawn 1 --mca mpi_yield_when_idle 1 \
        --mca pml ob1 --mca btl self,vader,tcp --mca btl_tcp_if_include eth0 --mca oob_tcp_if_include eth0 \
        sh -c 'echo "$$ $(hostname)" >>"$0.ranks" && exec "$@"' "$1" "$program" "${@:2}" --threads 1 \
        >"$1.log" 2>&1 </dev/null
}

expect_all_hosts() {
    expect "where $1 ran" "$(cut -d ' ' -f 2 "$1.ranks" | sort | xargs)" "host1 host1 host2 host2 host3 host3"
}

alone() { on host1 timeout 120 "$program" "$@"; }
digest_of() { alone stats "$1" --json --quiet | grep -oE '"digest": *"?[[:alnum:]]+'; }
signal_ranks() { cut -d ' ' -f 1 "$1.ranks" | xargs kill "-$2"; }
processes() { for host in "${hosts[@]}"; do processes_on "$host"; done; }
all_have_ended() { [[ -z $(processes) ]]; }

# Six samples of 3.6 million bases that share half a percent: more than six ranks hold under the least --memory.
# A read is cut from every 500th line.
write_samples() {
    awk 'BEGIN {
        srand(1)
        for (i = 0; i < 4096; i++) for (j = 1; j < 4096; j *= 4) word[i] = word[i] substr("ACGT", 1 + int(i / j) % 4, 1)
        for (sample = 0; sample < 6; sample++) {
            file = "sample" sample ".fa"
            print ">sample" sample >file
            for (line = 0; line < 30000; line++) {
                for (bases = ""; length(bases) < 120;) bases = bases word[int(4096 * rand())]
                if (line < 150) bases = sample ? common[line] : (common[line] = bases)
                print bases >file
                if (line % 500 == 0) print ">read" sample "." line "\n" bases >"reads.fa"
            }
        }
    }'
}

echo "Each host has a scratch folder that the others cannot see."
start_hosts "${hosts[@]}"
for host in "${hosts[@]}"; do on "$host" touch "scratch/$host"; done
for host in "${hosts[@]}"; do expect "what $host has in scratch" "$(on "$host" ls scratch)" "$host"; done

write_samples
alone build sample?.fa -o lone.h5 --quiet
digest=$(digest_of lone.h5)
build=(build sample?.fa --memory 146M)
warning='scratch files would lie on shared storage'

echo "A build that spills to those folders gives the lone run's index, without a warning."
spread build "${build[@]}" --scratch-dir scratch -o spread.h5 || fail "the build failed"
expect_all_hosts build
grep -q '^stage graph: .*spilled' build.log || fail "the build did not spill"
! grep "$warning" build.log || fail "the build took the hosts' own scratch for shared"
expect "the index's digest" "$(digest_of spread.h5)" "$digest"

echo "A query on an index that is sharded over the hosts gives the lone run's answers."
alone query lone.h5 reads.fa -o lone.tsv --quiet
(($(wc -l <lone.tsv) > 360)) || fail "the lone query missed reads"
spread query query spread.h5 reads.fa --partition shard --scratch-dir scratch -o sharded.tsv || fail "the query failed"
expect_all_hosts query
grep -q 'sharded over 6 ranks' query.log || fail "the query did not shard the index"
cmp lone.tsv sharded.tsv || fail "the answers differ"

echo "Walks on a graph that is sharded over them are the lone run's."
awk 'BEGIN { for (i = 0; i < 3000; i++) print "n" (i % 499), "n" (i * i % 307), 1 + i % 7 }' >edges.txt
walk=(walk edges.txt --length 20 -p 0.5 -q 2)
alone "${walk[@]}" -o lone-walks.tsv --quiet
spread walk "${walk[@]}" --partition shard -o walks.tsv || fail "the walks failed"
expect_all_hosts walk
cmp lone-walks.tsv walks.tsv || fail "the walks differ"
expect "the number of steps" "$(wc -w <walks.tsv)" $((499 * 20))

echo "A build that loses a host ends on all hosts, with an error."
build+=(-o resumed.h5)
spread cut "${build[@]}" &
job=$!
within 120 test -e resumed.h5.work/fragments-0.h5 || fail "the build committed no step"
# Held still, the build cannot finish between the check that it has stages left and the cut.
signal_ranks cut STOP
expect_all_hosts cut
[[ ! -e resumed.h5.work/linkage.h5 && ! -e resumed.h5 ]] || fail "the build was too far on to be cut"
for host in "${hosts[@]}"; do
    alive=$(processes_on "$host" | awk -v host="$host" '{ print $1, host }' | grep -cxFf cut.ranks || true)
    expect "the number of ranks alive on $host" "$alive" 2
done
ip link set host3 down
cut_at=$SECONDS
signal_ranks cut CONT
within "$bound" all_have_ended || fail "$bound seconds after the cut, these still run:"$'\n'"$(processes)"
status=0
wait "$job" || status=$?
echo "It ended with status $status after $((SECONDS - cut_at)) seconds."
((status != 0)) || fail "mpirun reported success"
[[ ! -e resumed.h5 ]] || fail "the build left an index"

echo "Without --scratch-dir, it had warned of shared storage."
grep -q "$warning" cut.log || fail "the build did not warn"

echo "With the host back, the same command resumes and gives the lone run's index."
ip link set host3 up
# The hosts would remember for a while that their neighbour did not answer.
for host in "${hosts[@]}"; do on "$host" ip neighbour flush all; done
spread resume "${build[@]}" || fail "the build did not get through"
expect_all_hosts resume
grep -qE 'fragments: (going on|reused)|stage graph: reused' resume.log || fail "the build did not reuse its steps"
expect "the resumed index's digest" "$(digest_of resumed.h5)" "$digest"
