#!/usr/bin/env bash
# Runs `chromawalk build` on the allocation, and carries on in a requeued job when time runs out:
#   sbatch -N4 -t 8:00:00 slurm/build.sbatch --list samples.tsv -o index.h5
#SBATCH --job-name=chromawalk-build
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -euo pipefail

# sbatch runs a copy of this file, so only Slurm knows the folder of the original.
folder=$(scontrol show job "${SLURM_JOB_ID:?submit this with sbatch}" | grep -oP 'Command=\K.*?(?=/[^/]*\.sbatch)')
# shellcheck source=slurm/job.sh
source "$folder/job.sh"

scratch=${SLURM_TMPDIR:-${TMPDIR:-}}
several_ranks_per_node "$@"
resuming launch build ${scratch:+--scratch-dir "$scratch"} "$@"
