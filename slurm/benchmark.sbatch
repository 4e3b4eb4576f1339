#!/usr/bin/env bash
# Runs bench/campaign.py, which scales up to a rank for each CPU, and carries on in a requeued job when time runs out:
#   sbatch -N4 -t 4:00:00 slurm/benchmark.sbatch --list samples.tsv -o results
#SBATCH --job-name=chromawalk-benchmark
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

resuming "$here/../bench/campaign.py" --program "$program" --launcher "${launcher[*]}" \
    --ranks "${SLURM_NTASKS:-$((nodes * cpus))}" --threads "$cpus" "$@"
