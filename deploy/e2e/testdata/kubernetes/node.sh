#!/bin/bash
# Node $1 of 2. Its address is 10.213.0.1$1, and its pods' are 10.213.$1.*.
set -eu
n=$1 other=$((3 - $1))
cd /config
# Docker mounts the container's own cgroups and network settings read-only.
mount --bind /proc/sys/net /proc/sys/net
for folder in /proc/sys/net $(findmnt -Rnl -o TARGET /sys/fs/cgroup); do mount -o remount,bind,rw "$folder"; done
mount --make-rshared /
# The kubelet insists on a kernel log.
ln -s /dev/null /dev/kmsg
ip route add "10.213.$other.0/24" via "10.213.0.1$other"
ip route add 10.214.0.0/24 dev eth0
sysctl -qw net.ipv4.ip_forward=1
mkdir -p /volumes/{1..5} /etc/cni/net.d
sed "s/NODE/$n/" cni.json >/etc/cni/net.d/10-pods.conflist

# The kubelet sets these, which belong to the whole machine. Let it set copies.
for setting in vm/overcommit_memory vm/panic_on_oom kernel/panic kernel/panic_on_oops kernel/keys/root_max{keys,bytes}; do
  copy=$(mktemp -p /run)
  cat "/proc/sys/$setting" >"$copy"
  mount --bind "$copy" "/proc/sys/$setting"
done

# Version 2 of cgroups hands controllers down only from a group that has no processes.
if [[ -f /sys/fs/cgroup/cgroup.controllers ]]; then
  mkdir /sys/fs/cgroup/init
  for process in 1 $$; do echo "$process" >/sys/fs/cgroup/init/cgroup.procs; done
  sed 's/[^ ]*/+&/g' /sys/fs/cgroup/cgroup.controllers >/sys/fs/cgroup/cgroup.subtree_control
fi

containerd --config containerd.toml &>/var/log/containerd.log &
until ctr version; do sleep 1; done
bash pause-image.sh | ctr --namespace k8s.io images import -
kube-proxy --kubeconfig /config/kubeconfig --conntrack-max-per-core 0 --oom-score-adj 0 \
  --conntrack-tcp-timeout-established 0 --conntrack-tcp-timeout-close-wait 0 &>/var/log/kube-proxy.log &
kubelet --kubeconfig /config/kubeconfig --config kubelet.yaml --node-ip "10.213.0.1$n" &>/var/log/kubelet.log &
wait -n
