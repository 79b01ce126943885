#!/usr/bin/env bash
# One shard for each element of a job array, with no server. A shard that is requeued or submitted again goes on
# from where it stopped.
#
#   sbatch --array=0-199 array.sbatch OUT count|tree FILE [OPTION...]    then: blue-branch merge OUT/*.jsonl
#   sbatch --array=0-199 array.sbatch OUT batch SPEC [OPTION...]         then: blue-branch merge OUT/*/results.jsonl
#
# The array's size is the number of shards. To submit only some of them again, give that number in SHARDS.
#
#SBATCH --job-name=blue-branch-shard
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=1G
#SBATCH --time=24:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:TERM@60
set -euo pipefail

if [[ $# -lt 3 || ! $2 =~ ^(count|tree|batch)$ || -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  echo 'usage: sbatch --array=0-LAST array.sbatch OUT count|tree|batch FILE [OPTION...]' >&2
  exit 2
fi
out=$1
task=$2
shift 2
name=$out/shard-$SLURM_ARRAY_TASK_ID
share=(--shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" --threads "${SLURM_CPUS_PER_TASK:-1}")

# Tables get half of the job's memory. The command sees that limit by itself only where control groups enforce it.
memory=$((${SLURM_MEM_PER_CPU:-1024} * ${SLURM_CPUS_PER_TASK:-1} / 2))

# The work belongs on this node, even if the submitting shell knows a cluster.
unset BLUE_BRANCH_REDIS_URL

if [[ $task == batch ]]; then
  exec blue-branch batch run --memory "$memory" "$@" "${share[@]}" --out "$name"
fi

# An old result may answer another question. If it answers this one, the checkpoint gives it back.
mkdir -p "$out"
rm -f "$name.jsonl"

# Bash runs a trap during `wait`, but not during a command in the foreground.
blue-branch "$task" --memory "$memory" "$@" "${share[@]}" --checkpoint "$name.checkpoint" --json >"$name.partial" &
search=$!
trap 'kill -TERM "$search" || true; wait "$search" || true; exit 143' TERM
wait "$search"
mv "$name.partial" "$name.jsonl"
