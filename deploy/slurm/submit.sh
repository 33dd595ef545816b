#!/usr/bin/env bash
# Submits a coordinator and an array of nodes. DIR must be on a file system that they all see.
#   deploy/slurm/submit.sh CAMPAIGN.toml DIR NODES [sbatch options for both, such as --partition]
# LISTEN and ADVERTISE override the coordinator's address; CPUS, the cores of each node.
set -euo pipefail
[ $# -ge 3 ] || { echo "usage: submit.sh CAMPAIGN.toml DIR NODES [sbatch options]" >&2; exit 2; }
campaign=$(realpath "$1") out=$(realpath -m "$2") nodes=$3
shift 3
here=$(dirname "$(realpath "$0")")
CHEMOTAXIS=$(command -v "${CHEMOTAXIS:-chemotaxis}")
export CHEMOTAXIS

# A mistake in the campaign shows now, and not after a night in the queue.
"$CHEMOTAXIS" plan "$campaign" --out "$out" >&2
coordinator=$(sbatch --parsable --job-name chemotaxis-coordinator "$@" "$here/job.sbatch" \
    run "$campaign" --out "$out" --threads 0 --listen "${LISTEN:-0.0.0.0:0}" ${ADVERTISE:+--advertise "$ADVERTISE"})
array=$(sbatch --parsable --job-name chemotaxis-node --array "1-$nodes" --cpus-per-task "${CPUS:-8}" \
    --dependency "after:${coordinator%%;*}" "$@" "$here/job.sbatch" \
    node --join "$out" --threads "${CPUS:-8}" --wait 1800)
echo "coordinator $coordinator, nodes $array"
