#!/usr/bin/env bash
# Runs `chemotaxis submit` on a real Slurm of one host, in a network namespace that has only loopback.
# All jobs meet their time limit and are requeued, and the result must equal a local run's. Then nodes are left waiting
# at the end of a campaign, nodes are refused, and a coordinator is cancelled: each time the queue must empty by itself.
#   sudo tests/Chaos/one-host-slurm.sh PATH/TO/chemotaxis      (needs slurm-wlm and munge; about six minutes)
set -euo pipefail
CHEMOTAXIS=$(realpath "${1:?usage: one-host-slurm.sh PATH/TO/chemotaxis}")
[ -n "${IN_NAMESPACE:-}" ] || IN_NAMESPACE=1 exec unshare --net "$0" "$CHEMOTAXIS"
ip link set lo up
# Slurm looks names up only for address families that have more than the usual loopback address.
ip address add 127.0.0.2/8 dev lo
deploy=$(realpath "$(dirname "$0")/../../deploy/slurm")
work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
export CHEMOTAXIS SLURM_CONF=$work/slurm.conf LISTEN=127.0.0.1:0 CPUS=1 CHEMOTAXIS_SLURM_POLL=3

cat > slurm.conf <<CONF
ClusterName=trial
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket,cred_expire=10
StateSaveLocation=$work
SlurmdSpoolDir=$work
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=4 RealMemory=8192
PartitionName=all Nodes=ALL Default=YES
CONF
pids=()
trap 'scancel --partition all || true; sleep 6; kill "${pids[@]}" || true; wait' EXIT
(umask 077 && head -c 128 /dev/urandom > munge.key)
munged --foreground --force --key-file munge.key --socket "$work/munge.socket" --pid-file munge.pid --seed-file munge.seed &> munged.log &
pids+=($!)
sleep 1
slurmctld -D &> slurmctld.log &
pids+=($!)
slurmd -D &> slurmd.log &
pids+=($!)
sleep 5

wait_until() {
    for _ in $(seq 600); do
        ! "$@" || return 0
        sleep 1
    done
    echo "Timed out: $*. Logs are in $work" >&2
    return 1
}
logged() { [ "$(cat chemotaxis-*.log 2>/dev/null | grep -c "$2")" -ge "$1" ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
limit_minutes() { scontrol update JobId=1 TimeLimit="$1" && scontrol update JobId=2 TimeLimit="$1"; }

# About 150 s of work on this machine, which outlasts the time limit below.
printf 'replicates = 1000\n[model]\ncells = 37\n' > campaign.toml
seconds=$("$CHEMOTAXIS" plan campaign.toml --json 2>/dev/null | grep -oP 'core_seconds":\K[0-9]+')
sed -i "s/1000/$((150000 / seconds))/" campaign.toml
"$deploy/submit.sh" campaign.toml spread 2
wait_until logged 2 ' joined'
limit_minutes 2
wait_until logged 3 '^Stopped'
limit_minutes 60
wait_until queue_is_empty

"$CHEMOTAXIS" run campaign.toml --out local &> local.log
cmp <("$CHEMOTAXIS" export spread trajectories | sort) <("$CHEMOTAXIS" export local trajectories | sort)
echo "Identical to a local run, after the coordinator and both nodes were requeued."

submit() { "$CHEMOTAXIS" submit "$1" --out "$2" --nodes "$3" --cpus 1 --listen 127.0.0.1:0 "${@:4}"; }
printf 'replicates = 10\n' > short.toml
submit short.toml short 30 -- --mem-per-cpu 1G
wait_until queue_is_empty
"$CHEMOTAXIS" status short | grep '^finished'
[ "$(find . -name 'chemotaxis-node-*.log' | wc -l)" -lt 20 ]
echo "No node was left waiting."

# The coordinator fills the machine's memory at first, so that its join file can be spoilt before any node reads it.
jobs=$(submit campaign.toml refused 2 -- --job-name lonely --mem 5G)
wait_until test -s refused/state/join.json
echo 'not a join file' > refused/state/join.json
scontrol update JobId="${jobs##* }" MinMemoryNode=1024
wait_until queue_is_empty
grep 'No node is left' lonely-*.log

coordinator=$(submit campaign.toml cancelled 5 | grep -o '[0-9]*' | head -1)
wait_until test -s cancelled/state/status.json
scancel "$coordinator"
wait_until queue_is_empty
echo "The nodes followed their cancelled coordinator. Logs are in $work"
