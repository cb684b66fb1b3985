#!/bin/bash
set -eu
cd /config
for n in 1 2; do ip route add "10.213.$n.0/24" via "10.213.0.1$n"; done

docker-registry serve registry.yaml &>/var/log/registry.log &
etcd --data-dir /etcd/data --log-level warn &>/var/log/etcd.log &
kube-apiserver --etcd-servers http://127.0.0.1:2379 --advertise-address 10.213.0.10 \
  --service-cluster-ip-range 10.214.0.0/24 --authorization-mode RBAC \
  --tls-cert-file certificate.pem --tls-private-key-file key.pem --client-ca-file certificate.pem \
  --kubelet-client-certificate certificate.pem --kubelet-client-key key.pem --kubelet-preferred-address-types InternalIP \
  --service-account-issuer test --service-account-key-file key.pem --service-account-signing-key-file key.pem \
  &>/var/log/kube-apiserver.log &
until kubectl --kubeconfig kubeconfig --cache-dir /tmp get --raw /readyz; do sleep 2; done

kube-controller-manager --kubeconfig /config/kubeconfig --leader-elect=false --secure-port 0 \
  --service-account-private-key-file key.pem --root-ca-file certificate.pem &>/var/log/kube-controller-manager.log &
kube-scheduler --kubeconfig /config/kubeconfig --leader-elect=false --secure-port 0 &>/var/log/kube-scheduler.log &
coredns -conf Corefile &>/var/log/coredns.log &
wait -n
