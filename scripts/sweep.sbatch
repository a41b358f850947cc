#!/usr/bin/env bash
#SBATCH --job-name=sgen-sweep
#SBATCH --array=1-8
#
# Runs a sweep as a Slurm job array, one shard a task, and then merges the shards into DIR.
#   sbatch [--array=1-N] [--cpus-per-task=C] scripts/sweep.sbatch DIR FILE.rule [SWEEP OPTIONS...]
# DIR must be on a file system that all nodes share. The shards stay in DIR.shards, so that submitting the same again
# finishes only what is missing. Set SGEN if sgen is not on the PATH.
set -euo pipefail
if (($# < 2)); then
  echo "Usage: sbatch sweep.sbatch DIR FILE.rule [SWEEP OPTIONS...]" >&2
  exit 2
fi
folder=${1%/}
shift
sgen=${SGEN:-sgen}
shards="$folder.shards/of-$SLURM_ARRAY_TASK_COUNT"

# After any ending, since a shard with a failed variant exits with 1, and the merge names those that did not finish.
if ((SLURM_ARRAY_TASK_ID == SLURM_ARRAY_TASK_MIN)); then
  # shellcheck disable=SC2016  # the merge job expands these
  printf '#!/bin/sh\nexec "$1" merge "$2"/* -o "$3"\n' |
    sbatch --job-name=sgen-merge --dependency="afterany:$SLURM_ARRAY_JOB_ID" /dev/stdin "$sgen" "$shards" "$folder"
fi
exec "$sgen" sweep "$@" --shard slurm --resume -j "${SLURM_CPUS_PER_TASK:-1}" -o "$shards/$SLURM_ARRAY_TASK_ID"
