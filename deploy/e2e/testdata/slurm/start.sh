#!/bin/bash
# Node $1 of 2. The first also runs the controller.
set -eu
cp /config/slurm.conf /etc/slurm/
mkdir -p /var/spool/slurm{ctld,d} /run/munge
chown munge /run/munge
echo researcher:x:1000:1000::/home:/bin/bash >>/etc/passwd
echo researcher:x:1000: >>/etc/group
setpriv --reuid munge --regid munge --clear-groups munged
if (($1 == 1)); then slurmctld -D & fi
slurmd -D -N "n$1" &
wait -n
