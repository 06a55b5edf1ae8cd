#!/usr/bin/env bash
# How a job ends whose MPI the C library has started.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/../cli/harness.sh"

launch=(timeout 60 "${launch[@]}")
expect 7 one-exits
# Rank 0 is the last, and is not cut short.
expect 7 all-exit
holds out "Converged on $ranks"
# A launcher counts for more than the variables of a job step.
launch=("${launch[@]:0:${#launch[@]}-1}" env SLURM_JOBID=7 SLURM_NODELIST=node SLURM_STEP_ID=3 "${launch[-1]}")
expect 0
holds out "Converged on $ranks"
