#!/usr/bin/env bash
# Runs `chromawalk query` with one threaded rank per node, so that a node holds at most one copy of the index.
# The ranks share an index that does not fit a node:
#   sbatch -N2 slurm/query.sbatch index.h5 reads.fq.gz -o hits.tsv.gz
#SBATCH --job-name=chromawalk-query
#SBATCH --exclusive
#SBATCH --mem=0
set -euo pipefail

# sbatch runs a copy of this file, so only Slurm knows the folder of the original.
folder=$(scontrol show job "${SLURM_JOB_ID:?submit this with sbatch}" | grep -oP 'Command=\K.*?(?=/[^/]*\.sbatch)')
# shellcheck source=slurm/job.sh
source "$folder/job.sh"

one_rank_per_node
scratch=${SLURM_TMPDIR:-${TMPDIR:-}}
launch query --partition auto ${scratch:+--scratch-dir "$scratch"} "$@"
