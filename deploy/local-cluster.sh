#!/usr/bin/env bash
# A coordinator and several node processes on this machine, over loopback.
#   deploy/local-cluster.sh CAMPAIGN.toml DIR [NODES]
set -euo pipefail
campaign=${1:?usage: local-cluster.sh CAMPAIGN.toml DIR [NODES]}
out=${2:?usage: local-cluster.sh CAMPAIGN.toml DIR [NODES]}
tool=${CHEMOTAXIS:-chemotaxis}

pids=()
# Whatever ends this script, the processes hand back their work and end too.
trap 'kill "${pids[@]}" 2>/dev/null || true; wait' EXIT

"$tool" run "$campaign" --out "$out" --threads 0 --listen 127.0.0.1:0 &
pids+=($!)
for _ in $(seq "${3:-2}"); do
    "$tool" node --join "$out" --threads 1 &
    pids+=($!)
done
wait "${pids[0]}"
