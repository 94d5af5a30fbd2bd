#!/usr/bin/env bash
# Runs pnk as a Slurm batch job, with one rank for each task.
# usage: sbatch [--nodes N --ntasks N --time T ...] pnk.sbatch COMMAND [ARGUMENT...]
#
# Finished jobs are kept in ./pnk-cache, unless --cache names another folder. Shortly before its time
# limit the job requeues itself, and the next run goes on from there.
#
#   PNK           the binary; by default the one on the PATH, or else build/pnk
#   PNK_MPIRUN    more options for mpirun, such as "--with-ft ulfm"
#   PNK_RESTARTS  how often the job may requeue itself; by default 10
#
#SBATCH --job-name=pnk
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@30
set -euo pipefail

refuse() {
  echo "pnk.sbatch: $1" >&2
  exit 2
}

[[ -n ${SLURM_JOB_ID:-} && $# -gt 0 ]] || refuse "usage: sbatch [OPTION...] pnk.sbatch COMMAND [ARGUMENT...]"
pnk=$(command -v "${PNK:-pnk}" || { [[ -z ${PNK:-} ]] && command -v build/pnk; }) ||
  refuse "cannot find ${PNK:-pnk}; set PNK to the path of the binary"

cache=(--cache pnk-cache)
for word in "$@"; do
  [[ $word != --cache && $word != --cache=* ]] || cache=()
done

# A lone task needs no launcher, and uses all the cores that it was given.
launcher=()
if ((${SLURM_NTASKS:-${SLURM_JOB_NUM_NODES:-1}} > 1)); then
  read -ra options <<<"${PNK_MPIRUN:-}"
  launcher=(mpirun --allow-run-as-root --bind-to none "${options[@]}" ${SLURM_NTASKS:+-np "$SLURM_NTASKS"})
fi

interrupted=false
# shellcheck disable=SC2317 # called by the trap
requeue() {
  interrupted=true
  ((${SLURM_RESTART_COUNT:-0} < ${PNK_RESTARTS:-10})) || return 0
  echo "pnk.sbatch: the time limit is near; requeueing job $SLURM_JOB_ID" >&2
  scontrol requeue "$SLURM_JOB_ID" || echo "pnk.sbatch: submit it again to resume" >&2
}
trap requeue USR1

# In the background, because the shell runs a trap only between commands, or during `wait`.
"${launcher[@]}" "$pnk" "$@" "${cache[@]}" &
run=$!
while true; do
  interrupted=false status=0
  wait "$run" || status=$?
  $interrupted || exit "$status"
done
