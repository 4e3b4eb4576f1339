#!/usr/bin/env bash
# Runs `chromawalk locate` with one threaded rank per node. The ranks divide the indexed records among them:
#   sbatch -N2 slurm/locate.sbatch index.h5 genes.fa --align -o genes.paf
#SBATCH --job-name=chromawalk-locate
#SBATCH --exclusive
#SBATCH --mem=0
set -euo pipefail

# sbatch runs a copy of this file, so only Slurm knows the folder of the original.
folder=$(scontrol show job "${SLURM_JOB_ID:?submit this with sbatch}" | grep -oP 'Command=\K.*?(?=/[^/]*\.sbatch)')
# shellcheck source=slurm/job.sh
source "$folder/job.sh"

one_rank_per_node
scratch=${SLURM_TMPDIR:-${TMPDIR:-}}
launch locate ${scratch:+--scratch-dir "$scratch"} "$@"
