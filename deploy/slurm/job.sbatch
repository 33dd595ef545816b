#!/usr/bin/env bash
# Runs chemotaxis with the given arguments. Shortly before the time limit it saves its work and rejoins the queue.
#SBATCH --time=04:00:00
#SBATCH --mem=2G
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=%x-%j.log

out_of_time=false
trap 'out_of_time=true; kill -TERM "$tool"' USR1
# scancel and preemption signal every process of the job, so the tool is saving already.
trap : TERM

"${CHEMOTAXIS:-chemotaxis}" "$@" &
tool=$!
# A signal ends the wait early, so wait until the tool itself has ended.
while kill -0 "$tool" 2>/dev/null; do wait "$tool"; done
wait "$tool"
status=$?

if $out_of_time && [ "$status" -eq 143 ]; then
    scontrol requeue "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}"
fi
exit "$status"
