#!/usr/bin/env bash
# Runs `chromawalk walk` with one threaded rank per node, so that a node holds one copy or one shard of the graph:
#   sbatch -N4 slurm/walk.sbatch graph.h5 --walks-per-node 10 -p 2 -q 0.5 -o walks.h5
#SBATCH --job-name=chromawalk-walk
#SBATCH --exclusive
set -euo pipefail

# sbatch runs a copy of this file, so only Slurm knows where the original is.
original=$(scontrol show job "${SLURM_JOB_ID:?submit this script with sbatch}" | sed -n 's/^ *Command=//p')
program=${CHROMAWALK:-$(PATH=$PATH:$SLURM_SUBMIT_DIR/build:${original%%/slurm/walk.sbatch*}/build \
    command -v chromawalk || true)}
: "${program:?not found: set CHROMAWALK to the path of chromawalk}"

nodes=$SLURM_JOB_NUM_NODES
# The list reads like "64(x3),48". The smallest node decides.
threads=$(tr , '\n' <<<"$SLURM_JOB_CPUS_PER_NODE" | cut -d '(' -f 1 | sort -n | sed -n 1p)

if [[ $(srun --mpi=list 2>&1) == *pmix* && ${CHROMAWALK_LAUNCHER:-} != mpirun ]]; then
    launch=(srun --mpi=pmix --kill-on-bad-exit --ntasks="$nodes" --ntasks-per-node=1 --cpus-per-task="$threads")
else
    launch=(mpirun -n "$nodes" --map-by node --bind-to none)
fi

# The user's arguments come last, so they win.
exec "${launch[@]}" "$program" walk --threads "$threads" "$@"
