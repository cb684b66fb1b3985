image: example.org/paretogrid:1
imagePullPolicy: Always
imagePullSecrets: [{name: registry}]
sweep:
  file: |
    variants: [moead]
    problems: [{name: dtlz2}]
  runs: 1000000
  retry: 2
  fronts: {front.csv: "0,1\n1,0\n"}
workers:
  count: 200
  cpus: 4
  memory: 6Gi
  problems: {beam: 'python3 "/app/a: b.py" $(HOME)'}
  algorithms: {my-de: python3 /app/de.py}
  autoscaled: false
  backoffLimit: 1000000
  env: {STEPS: 1000000, PARETOGRID_PROBLEM_TIMEOUT: 1h}
  nodeSelector: {pool: spot}
  tolerations: [{key: spot, operator: Exists, effect: NoSchedule}]
  priorityClassName: low
coordinator:
  cpus: 250m
  memory: 2Gi
  dashboard: false
  env: {GOGC: 50}
  nodeSelector: {pool: steady}
  tolerations: [{key: steady, operator: Exists}]
  priorityClassName: high
cpuLimits: true
persistence: {size: 100Gi, storageClass: fast, existingClaim: results, keep: false}
credentials: {create: false}
networkPolicy:
  metricsFrom: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}}]
  clientsFrom: [{podSelector: {matchLabels: {app: notebook}}}]
  workerEgress: [{to: [{ipBlock: {cidr: 192.0.2.0/24}}], ports: [{port: 27000}]}]
podSecurityContext: {runAsUser: null, runAsGroup: null, fsGroup: 1000660000}
podLabels: {team: lab}
podAnnotations: {example.org/budget: "42"}
logFormat: json
