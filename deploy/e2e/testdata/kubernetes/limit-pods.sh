#!/bin/bash
# Holds this node's pods to $1 percent of one CPU. 0 lifts the limit.
set -eu
quota=$(($1 * 1000))
if [[ -f /sys/fs/cgroup/kubepods/cpu.max ]]; then
  ((quota)) || quota=max
  echo "$quota 100000" >/sys/fs/cgroup/kubepods/cpu.max
else
  ((quota)) || quota=-1
  echo "$quota" >/sys/fs/cgroup/cpu/kubepods/cpu.cfs_quota_us
fi
