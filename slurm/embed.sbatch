#!/usr/bin/env bash
# Runs `chromawalk embed` with one threaded rank per node, so that a node holds one copy of the model:
#   sbatch -N4 slurm/embed.sbatch graph.tsv -o nodes.npy
#SBATCH --job-name=chromawalk-embed
#SBATCH --exclusive
#SBATCH --mem=0
set -euo pipefail

# sbatch runs a copy of this file, so only Slurm knows the folder of the original.
folder=$(scontrol show job "${SLURM_JOB_ID:?submit this with sbatch}" | grep -oP 'Command=\K.*?(?=/[^/]*\.sbatch)')
# shellcheck source=slurm/job.sh
source "$folder/job.sh"

one_rank_per_node
launch embed "$@"
