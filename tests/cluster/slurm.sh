#!/usr/bin/env bash
# Starts or stops a SLURM cluster of this one machine, on the loopback address. It needs root and Debian's packages
# slurmctld, slurmd, slurm-client and munge.
set -euo pipefail
CONF=/etc/slurm/slurm.conf # srun inside a job reads only this path
DIR=/var/tmp/headframe-slurm
MARK="# Written by Headframe's tests."

if [ -e "$CONF" ] && ! grep -qxF "$MARK" "$CONF"; then
  echo "$CONF belongs to another cluster, so nothing was changed." >&2
  exit 2
fi

stop() {
  if [ -e "$DIR/slurmctld.pid" ]; then timeout 10 scancel --user root || true; fi
  for file in "$DIR"/{slurmd,slurmctld,munge/munged}.pid; do
    pid=$(cat "$file" 2> /dev/null) || continue
    if grep -qsE '^(slurmd|slurmctld|munged)$' "/proc/$pid/comm"; then
      kill "$pid"
      timeout 20 tail --pid "$pid" --sleep-interval 0.2 -f /dev/null || true
    fi
  done
  rm -rf "$DIR" "$CONF"
}

start() {
  local host
  host=$(hostname -s)
  mkdir -p "$DIR"/{state,spool}
  install -d -o munge -g munge "$DIR/munge"
  runuser -u munge -- munged --force --socket "$DIR/munge/socket" --pid-file "$DIR/munge/munged.pid" \
    --log-file "$DIR/munge/log" --seed-file "$DIR/munge/seed"
  cat > "$CONF" << END
$MARK
ClusterName=headframe
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$DIR/munge/socket
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
StateSaveLocation=$DIR/state
SlurmdSpoolDir=$DIR/spool
SlurmctldPidFile=$DIR/slurmctld.pid
SlurmdPidFile=$DIR/slurmd.pid
SlurmctldLogFile=$DIR/slurmctld.log
SlurmdLogFile=$DIR/slurmd.log
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes=ALL Default=YES State=UP
END
  slurmctld
  slurmd
  for _ in $(seq 60); do
    if [ "$(sinfo --noheader --format %T 2> /dev/null)" = idle ]; then return; fi
    sleep 0.5
  done
  tail "$DIR"/*.log >&2
  stop
  exit 1
}

case "${1:-}" in
  start) stop && start ;;
  stop) stop ;;
  *) echo "Usage: $0 start|stop" >&2 && exit 2 ;;
esac
