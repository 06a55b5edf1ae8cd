#!/usr/bin/env bash
# A process without a launcher needs no folder that it would share with others, and is no task of a Slurm step.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/../cli/harness.sh"

tridiagonal 300 2 -1 >chain.mtx
mkdir shared
runs=()
for _ in {1..12}; do
  TMPDIR=$PWD/shared "${launch[@]}" >>out 2>>err &
  runs+=($!)
done
for run in "${runs[@]}"; do wait "$run" || fail "one of several runs at once has failed"; done
[[ -z $(ls -A shared) ]] || fail "a folder is left"

# The race is rare. Losing it comes to this: the folder cannot be made.
touch no-folder
TMPDIR=$PWD/no-folder expect 0
holds out Converged

export SLURM_JOBID=7 SLURM_JOB_ID=7 SLURM_NODELIST=node SLURM_STEP_ID=3 SLURM_STEPID=3 SLURM_TASK_PID=$$
SLURM_PROCID=0 SLURM_NTASKS=1 SLURM_STEP_NUM_TASKS=1 expect 0
holds out Converged
# A child of one of several tasks. With Slurm's PMI-1 library it could be a rank.
if [[ $(/sbin/ldconfig -p) != *libpmi.so.0* ]]; then
  SLURM_PROCID=2 SLURM_NTASKS=4 SLURM_STEP_NUM_TASKS=4 expect 0
  holds out Converged
fi
