#!/usr/bin/env bash
# Runs chemotaxis with the given arguments. Shortly before the time limit it saves its work and rejoins the queue.
#   job.sbatch [--tool PATH] [--with-nodes | --for-coordinator JOB] ARGUMENTS...
# `chemotaxis submit` ties a coordinator and its nodes together with those options: neither outlives the other.
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=%x-%j.log

program=${CHEMOTAXIS:-chemotaxis} nodes='' coordinator=''
while true; do
    case $1 in
    --tool) program=$2 && shift 2 ;;
    --with-nodes) nodes=chemotaxis-node-$SLURM_JOB_ID && shift ;;
    --for-coordinator) coordinator=$2 && shift 2 ;;
    *) break ;;
    esac
done

# Prints the states of the jobs that this one works with. It fails while Slurm does not answer.
partner_states() {
    local jobs
    jobs=$(squeue --noheader --all --user "$(id -un)" --format '%T %i %j') || return
    awk -v id="$coordinator" -v name="$nodes" '$2 == id || $3 == name { print $1 }' <<<"$jobs"
}

partner_is_gone() {
    local states
    [ -n "$nodes$coordinator" ] && states=$(partner_states) && [ -z "$states" ]
}

requeue() { scontrol requeue "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}"; }

if [ -n "$coordinator" ] && partner_is_gone; then
    echo "The coordinator has ended, so there is nothing to do."
    exit 0
fi

"$program" "$@" &
tool=$!
out_of_time=false cancelled=false abandoned=false
trap 'out_of_time=true; kill -TERM "$tool"' USR1
# scancel and preemption signal every process of the job, so the tool is saving already.
trap 'cancelled=true' TERM

# Slurm is asked only once a minute. Two answers are needed, since the nodes are submitted a moment after the coordinator.
seconds=0 misses=0
while kill -0 "$tool" 2>/dev/null; do
    sleep 1
    ((++seconds % ${CHEMOTAXIS_SLURM_POLL:-60} == 0)) || continue
    if partner_is_gone; then misses=$((misses + 1)); else misses=0; fi
    if [ "$misses" -eq 2 ]; then abandoned=true && kill -TERM "$tool"; fi
done
wait "$tool"
status=$?

if [ "$status" -eq 143 ] && $out_of_time && ! $abandoned && ! partner_is_gone; then
    requeue
elif [ -n "$coordinator" ]; then
    # A node that gave up while its coordinator waited in the queue waits there too.
    if [ "$status" -eq 1 ] && [ "$(partner_states)" = PENDING ]; then requeue; fi
elif [ -n "$nodes" ] && [ "$status" -eq 143 ] && ! $cancelled; then
    echo "error: No node is left in the queue. Their logs, $nodes-*.log, say why. Submit again to resume." >&2
    status=1
elif [ -n "$nodes" ] && ! $cancelled; then
    # Nodes that are running go home by themselves from a finished campaign.
    case $status in
    0 | 3) scancel --name "$nodes" --state PENDING ;;
    *) scancel --name "$nodes" ;;
    esac
fi
exit "$status"
