#!/usr/bin/env bash
# Runs `chromawalk rwr` on the allocation, and carries on in a requeued job when time runs out:
#   sbatch -N4 -t 8:00:00 slurm/rwr.sbatch hits.m8 --queries sets.gmt --replicates 100000 -o families.tsv
# Unless --work-dir is given, progress is saved in rwr-JOBID.work.
#SBATCH --job-name=chromawalk-rwr
#SBATCH --exclusive
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -euo pipefail

launcher='' warned=0
trap 'warned=1; kill -USR1 "$launcher" 2>/dev/null || true' USR1

# sbatch runs a copy of this file, so only Slurm knows where the original is.
original=$(scontrol show job "${SLURM_JOB_ID:?submit this script with sbatch}" | sed -n 's/^ *Command=//p')
program=${CHROMAWALK:-$(PATH=$PATH:$SLURM_SUBMIT_DIR/build:${original%%/slurm/rwr.sbatch*}/build \
    command -v chromawalk || true)}
: "${program:?not found: set CHROMAWALK to the path of chromawalk}"

nodes=$SLURM_JOB_NUM_NODES
ranks=${SLURM_NTASKS:-$((nodes * ${SLURM_NTASKS_PER_NODE:-1}))}
# The list reads like "64(x3),48". The smallest node decides.
cpus=$(tr , '\n' <<<"$SLURM_JOB_CPUS_PER_NODE" | cut -d '(' -f 1 | sort -n | sed -n 1p)
threads=${SLURM_CPUS_PER_TASK:-$((cpus / ((ranks + nodes - 1) / nodes)))}
((threads > 0)) || threads=1

if [[ $(srun --mpi=list 2>&1) == *pmix* && ${CHROMAWALK_LAUNCHER:-} != mpirun ]]; then
    launch=(srun --mpi=pmix --kill-on-bad-exit --ntasks="$ranks" --cpus-per-task="$threads")
else
    launch=(mpirun -n "$ranks" --map-by node --bind-to none)
fi

# The user's arguments come last, so they win. Bash runs a trap only between commands, or during `wait`.
"${launch[@]}" "$program" rwr --threads "$threads" --work-dir "rwr-$SLURM_JOB_ID.work" "$@" &
launcher=$!
while kill -0 "$launcher" 2>/dev/null; do wait "$launcher" || true; done
status=0
wait "$launcher" || status=$?

# When the first rank stops, the launcher may kill the others and report that signal instead of 75.
if ((warned && status > 128)); then status=75; fi

# A cancelled job is no longer RUNNING, and must stay cancelled.
if ((status == 75)) && [[ $(squeue -h -j "$SLURM_JOB_ID" -o %T) == RUNNING ]]; then
    if ((${SLURM_RESTART_COUNT:-0} < ${CHROMAWALK_MAX_REQUEUES:-10})); then
        echo "rwr.sbatch: stopped early; requeueing job $SLURM_JOB_ID to resume" >&2
        scontrol requeue "$SLURM_JOB_ID"
    else
        echo "rwr.sbatch: out of requeues (to resume, submit again with the same --work-dir)" >&2
    fi
fi
exit "$status"
