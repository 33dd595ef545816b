#!/usr/bin/env bash
# The same as `chemotaxis submit`, with its settings in the environment.
#   deploy/slurm/submit.sh CAMPAIGN.toml DIR NODES [sbatch options for both, such as --partition]
# LISTEN and ADVERTISE override the coordinator's address; CPUS, the cores of each node.
set -euo pipefail
[ $# -ge 3 ] || { echo "usage: submit.sh CAMPAIGN.toml DIR NODES [sbatch options]" >&2; exit 2; }
campaign=$1 out=$2 nodes=$3
shift 3
exec "${CHEMOTAXIS:-chemotaxis}" submit "$campaign" --out "$out" --nodes "$nodes" \
    ${CPUS:+--cpus "$CPUS"} ${LISTEN:+--listen "$LISTEN"} ${ADVERTISE:+--advertise "$ADVERTISE"} -- "$@"
