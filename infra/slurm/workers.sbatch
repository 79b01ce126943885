#!/usr/bin/env bash
# Workers for a Redis that the compute nodes can reach. Each element of the array is one worker, and gives its
# allocation back when it has had nothing to do for IDLE_SECONDS (default: 300).
#
#   sbatch --array=1-20 workers.sbatch        with BLUE_BRANCH_REDIS_URL in the environment
#
#SBATCH --job-name=blue-branch-worker
#SBATCH --cpus-per-task=8
#SBATCH --mem-per-cpu=1G
#SBATCH --time=24:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:TERM@30
set -euo pipefail

: "${BLUE_BRANCH_REDIS_URL:?export it before sbatch}"

# Tables get half of the job's memory. The command sees that limit by itself only where control groups enforce it.
memory=$((${SLURM_MEM_PER_CPU:-1024} * ${SLURM_CPUS_PER_TASK:-1} / 2))

# With exec, the SIGTERM for this script goes to the worker, which hands back its tasks.
exec blue-branch worker --threads "${SLURM_CPUS_PER_TASK:-1}" --memory "$memory" --exit-when-idle "${IDLE_SECONDS:-300}" "$@"
