#!/usr/bin/env bash
#SBATCH --job-name=tacit
#SBATCH --requeue
# Runs one shard of a job for each task of a Slurm array that counts from 1. A requeued task resumes.
#   id=$(sbatch --parsable --array=1-16 slurm-array.sh FOLDER implicitize FILE [FLAG...])
#   sbatch --dependency="afterany:$id" --wrap 'tacit merge FOLDER/*.jsonl -o results.jsonl'
set -euo pipefail

parts=${1:?usage: sbatch --array=1-N slurm-array.sh FOLDER COMMAND FILE [FLAG...]}
shift

mkdir -p "$parts"
exec tacit "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" --resume \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" -o "$parts/$SLURM_ARRAY_TASK_ID.jsonl"
