#!/usr/bin/env bash
# Runs `chromawalk walk` with one threaded rank per node, so that a node holds one copy or one shard of the graph:
#   sbatch -N4 slurm/walk.sbatch graph.h5 --walks-per-node 10 -p 2 -q 0.5 -o walks.h5
#SBATCH --job-name=chromawalk-walk
#SBATCH --exclusive
#SBATCH --mem=0
set -euo pipefail

# sbatch runs a copy of this file, so only Slurm knows the folder of the original.
folder=$(scontrol show job "${SLURM_JOB_ID:?submit this with sbatch}" | grep -oP 'Command=\K.*?(?=/[^/]*\.sbatch)')
# shellcheck source=slurm/job.sh
source "$folder/job.sh"

one_rank_per_node
launch walk "$@"
