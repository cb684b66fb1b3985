#!/bin/bash
# Serves a sweep until it is over, then writes its tables to FOLDER/results.
# Usage: sbatch coordinator.sbatch SWEEP FOLDER [flags of paretogrid coordinator]
#
#SBATCH --job-name=paretogrid-coordinator
#SBATCH --output=paretogrid-%j.log
#SBATCH --open-mode=append
#SBATCH --cpus-per-task=1
#SBATCH --mem=2G
#SBATCH --time=4:00:00
#SBATCH --requeue
#SBATCH --signal=B:USR1@60
set -u

if (($# < 2)) || [[ -z ${SLURM_JOB_ID:-} ]]; then
  echo "usage: sbatch coordinator.sbatch SWEEP FOLDER [flags of paretogrid coordinator]" >&2
  exit 2
fi
sweep=$1 folder=$2
shift 2

# Workers meet this job in a folder of its own, so what an earlier job left cannot mislead them.
meeting=$folder/jobs/$SLURM_JOB_ID
mkdir -p -- "$meeting" || exit
rm -f -- "$meeting/worker.join" "$meeting/exit-code"

stop_children() {
  jobs -p | xargs -r kill 2>/dev/null
  wait
}
# USR1 warns of the time limit. TERM is a cancellation, or a requeue that Slurm sees to itself.
trap 'stop_children; scontrol requeue "$SLURM_JOB_ID"; exit 1' USR1
trap 'stop_children; exit 143' TERM

# A node's name need not resolve. Its NodeAddr is how Slurm itself reaches it.
address=$(scontrol show node "${SLURMD_NODENAME:-}" | sed -n 's/.*NodeAddr=\([^ ]*\).*/\1/p' | head -n 1)

# Port 0 is any free port, since other jobs may share the node. A requeued job keeps its ID, and so retries nothing.
paretogrid coordinator --data "$folder/data" --sweep "$sweep" --listen :0 --advertise "${address:-$(uname -n)}" \
  --retry-once "$SLURM_JOB_ID" --retry-hint "submit the Slurm jobs again with the same folder, once these have ended" \
  --worker-join-file "$meeting/worker.join" "$@" &
coordinator=$!
(
  until [[ -e $meeting/worker.join ]]; do sleep 1; done
  exec paretogrid fetch --join "$folder/data/admin.join" --out "$folder/results" --wait --connect-timeout 0
) &
fetch=$!

while kill -0 "$coordinator" 2>/dev/null && kill -0 "$fetch" 2>/dev/null; do sleep 1; done
# Slurm signals the children too. If that is what ended one, give the trap its turn.
sleep 2
if kill -0 "$fetch" 2>/dev/null; then
  wait "$coordinator"
  code=$?
  ((code)) || code=1
else
  wait "$fetch"
  code=$?
fi
echo "$code" >"$meeting/exit-code"
stop_children
exit "$code"
