#!/usr/bin/env bash
# Runs `chromawalk associate` on the allocation, and carries on in a requeued job when time runs out:
#   sbatch -N4 -t 2:00:00 slurm/associate.sbatch index.h5 --phenotype mic.tsv -o hits.tsv
# Unless --work-dir is given, progress is saved in associate-JOBID.work.
#SBATCH --job-name=chromawalk-associate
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
ranks_as_requested
resuming launch associate --work-dir "associate-$SLURM_JOB_ID.work" ${scratch:+--scratch-dir "$scratch"} "$@"
