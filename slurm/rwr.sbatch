#!/usr/bin/env bash
# Runs `chromawalk rwr` on the allocation, and carries on in a requeued job when time runs out:
#   sbatch -N4 -t 8:00:00 slurm/rwr.sbatch hits.m8 --queries sets.gmt --replicates 100000 -o families.tsv
# Unless --work-dir is given, progress is saved in rwr-JOBID.work.
#SBATCH --job-name=chromawalk-rwr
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

ranks_as_requested
resuming launch rwr --work-dir "rwr-$SLURM_JOB_ID.work" "$@"
