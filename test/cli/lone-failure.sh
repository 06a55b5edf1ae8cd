#!/usr/bin/env bash
# An exception on one rank ends the ranks that wait for it.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

expect 1
holds err 'rfddes: error on rank 1: struck alone'
