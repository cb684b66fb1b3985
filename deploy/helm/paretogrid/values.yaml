# The image that you pushed, such as registry.example.org/lab/paretogrid:1. Required.
image: ""
imagePullPolicy: IfNotPresent
imagePullSecrets: []

# Set one of file and builtIn to run that sweep as a Job. With neither, the chart installs a
# standing cluster, which people submit sweeps to.
sweep:
  # The text of a sweep file: --set-file sweep.file=sweep.yaml
  file: ""
  # The name of a built-in sweep, from `paretogrid list`.
  builtIn: ""
  # Replaces the sweep's own number of runs, unless it is 0.
  runs: 0
  # Reference fronts that the sweep file names: --set-file 'sweep.fronts.front\.csv=front.csv'
  fronts: {}
  # Each new number tries the failed runs again, and continues a cancelled sweep.
  retry: 0

workers:
  # Pods at once. 0 pauses the work.
  count: 2
  # In a standing cluster, true leaves the count to your autoscaler.
  autoscaled: false
  # Whole CPUs that a pod requests, and the runs that it computes at once.
  cpus: 1
  # A pod's request and limit.
  memory: 1Gi
  # Evaluators in the image, as name: command.
  problems: {}
  # Algorithms in the image, as name: command.
  algorithms: {}
  # Crashes of one worker that the Job puts up with; before Kubernetes 1.31, of all workers together.
  # Eviction, preemption and deletion do not count.
  backoffLimit: 20
  # More environment variables, such as PARETOGRID_PROBLEM_TIMEOUT: 1h.
  env: {}
  nodeSelector: {}
  tolerations: []
  priorityClassName: ""

coordinator:
  cpus: 0.5
  memory: 1Gi
  # Serves the dashboard on the pod's loopback address, for kubectl port-forward.
  dashboard: true
  env: {}
  nodeSelector: {}
  tolerations: []
  priorityClassName: ""

# true limits each pod to the CPUs that it requests. A quota on limits.cpu needs that.
cpuLimits: false

persistence:
  size: 10Gi
  # Empty means the cluster's default class. Choose block storage over NFS.
  storageClass: ""
  # A claim of your own, used in place of a new one.
  existingClaim: ""
  # false lets `helm uninstall` delete the results.
  keep: true

credentials:
  # false leaves the release's three Secrets to you.
  create: true

networkPolicy:
  enabled: true
  # NetworkPolicy peers, such as your Prometheus, that may read the metrics.
  metricsFrom: []
  # Peers, such as a notebook's pod, that may reach the coordinator's Service with a join file.
  clientsFrom: []
  # More egress rules for workers, for an evaluator that uses the network.
  workerEgress: []

# Set the three numbers to null where the cluster assigns them, as OpenShift does.
podSecurityContext:
  runAsUser: 65532
  runAsGroup: 65532
  fsGroup: 65532

podLabels: {}
podAnnotations: {}

logFormat: text
