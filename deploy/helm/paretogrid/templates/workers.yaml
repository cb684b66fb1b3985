# A work queue: with no `completions`, the Job is complete once a worker has exited 0 and the
# rest have ended. A worker exits 0 only when the coordinator says that work is over.
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ include "paretogrid.workerJob" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "worker") | nindent 4 }}
spec:
  parallelism: {{ int64 .Values.workers.count }}
  backoffLimit: {{ int64 .Values.workers.backoffLimit }}
  podFailurePolicy:
    rules:
      # Eviction, preemption or a lost node.
      - action: Ignore
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
      # SIGTERM from any other cause, such as kubectl delete pod.
      - action: Ignore
        onExitCodes: {operator: In, values: [130, 143]}
      # An invalid sweep.
      - action: FailJob
        onExitCodes: {containerName: check, operator: In, values: [2]}
  template: {{- include "paretogrid.workerPod" . | nindent 4 }}
