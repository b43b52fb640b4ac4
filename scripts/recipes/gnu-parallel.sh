#!/usr/bin/env bash
# Runs a job in shards under GNU Parallel, and merges them. Running it again resumes each shard.
#   gnu-parallel.sh SHARDS RESULTS.jsonl implicitize|approximate FILE [FLAG...]
# Options for Parallel, such as --sshloginfile on a shared file system, go in $PARALLEL.
set -euo pipefail

shards=${1:?usage: gnu-parallel.sh SHARDS RESULTS.jsonl COMMAND FILE [FLAG...]}
results=${2:?the name of the results is missing}
shift 2

parts=$results.parts
mkdir -p "$parts"
# A shard with a failed patch still has its records. Whether all are there is for merge to say.
seq "$shards" | parallel --quote tacit "$@" --threads 1 --shard "{}/$shards" --resume -o "$parts/{}.jsonl" || true
tacit merge "$parts"/*.jsonl -o "$results"
rm -r "$parts"
