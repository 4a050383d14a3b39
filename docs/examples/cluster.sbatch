#!/bin/bash
#SBATCH --job-name=wtd
#SBATCH --array=0-3
#SBATCH --cpus-per-task=1
#SBATCH --time=00:10:00
#SBATCH --requeue

# One shard per task of the array. Build once beforehand, so that the tasks do not race to compile:
#   dotnet build -c Release docs/examples/cluster-worker.cs -o worker
#   sbatch --wait docs/examples/cluster.sbatch shards
#   dotnet run docs/examples/cluster-merge.cs shards
# After a failure or a timeout, submit the whole array again: finished shards return at once, and the others resume.
set -euo pipefail

# One thread per allotted core, also where Slurm does not confine the job to its cores.
export DOTNET_PROCESSOR_COUNT=$SLURM_CPUS_PER_TASK
exec dotnet worker/cluster-worker.dll "${1:-shards}"
