#!/bin/bash
# Computes runs for a coordinator's job, one for each CPU of the task, until the sweep is over.
# Usage: sbatch --array 1-N worker.sbatch FOLDER COORDINATOR_JOB_ID [flags of paretogrid worker]
#
#SBATCH --job-name=paretogrid-worker
#SBATCH --output=paretogrid-%A_%a.log
#SBATCH --open-mode=append
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=1G
#SBATCH --time=4:00:00
#SBATCH --requeue
#SBATCH --signal=B:USR1@60
set -u

# sbatch --parsable adds ";cluster" to the number at sites with several clusters.
if (($# < 2)) || [[ -z ${SLURM_JOB_ID:-} || ! ${2%%;*} =~ ^[0-9]+$ ]]; then
  echo "usage: sbatch --array 1-N worker.sbatch FOLDER COORDINATOR_JOB_ID [flags of paretogrid worker]" >&2
  exit 2
fi
coordinator=${2%%;*}
meeting=$1/jobs/$coordinator
shift 2

# The last task's SLURM_JOB_ID is also the array's, and would requeue every task.
task=$SLURM_JOB_ID
if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then task=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; fi

stop_worker() {
  jobs -p | xargs -r kill 2>/dev/null
  wait
}
# USR1 warns of the time limit. TERM is a cancellation, or a requeue that Slurm sees to itself.
trap 'stop_worker; scontrol requeue "$task"; exit 1' USR1
trap 'stop_worker; exit 143' TERM

# A worker would wait for ever for a coordinator that has gone, as for a task that starts late.
leave_if_coordinator_ended() {
  [[ -s $meeting/exit-code ]] || return 0
  stop_worker
  echo "the coordinator's job $coordinator has ended with exit code $(<"$meeting/exit-code")" >&2
  exit "$(<"$meeting/exit-code")"
}

# A cancelled or killed job leaves no exit code. No answer from Slurm proves nothing.
leave_if_coordinator_vanished() {
  local queued
  queued=$(squeue --all --user "$UID" --noheader --format %A) || return 0
  grep -qx "$coordinator" <<<"$queued" && return 0
  leave_if_coordinator_ended
  stop_worker
  echo "the coordinator's job $coordinator is not in the queue" >&2
  exit 1
}

leave_if_coordinator_ended
leave_if_coordinator_vanished
paretogrid worker --join "$meeting/worker.join" --slots "${SLURM_CPUS_PER_TASK:-1}" --until-done "$@" &
worker=$!

# Slurm's controller is shared by all users, so it is asked only every five minutes.
for ((second = 1; ; second++)); do
  sleep 1
  kill -0 "$worker" 2>/dev/null || break
  ((second % 5)) || leave_if_coordinator_ended
  ((second % 300)) || leave_if_coordinator_vanished
done
wait "$worker"
