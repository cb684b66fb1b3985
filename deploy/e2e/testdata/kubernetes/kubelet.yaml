apiVersion: kubelet.config.k8s.io/v1beta1
kind: KubeletConfiguration
authentication:
  x509: {clientCAFile: /config/certificate.pem}
containerRuntimeEndpoint: unix:///run/containerd/containerd.sock
cgroupDriver: cgroupfs
clusterDNS: [10.213.0.10]
clusterDomain: cluster.local
resolvConf: ""
oomScoreAdj: 0
failCgroupV1: false
failSwapOn: false
# The disk is the machine's, and may be nearly full.
imageGCHighThresholdPercent: 100
evictionHard: {nodefs.available: 0%, imagefs.available: 0%}
localStorageCapacityIsolation: false
