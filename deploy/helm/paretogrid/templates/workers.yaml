{{- if not (include "paretogrid.standing" .) }}
{{- $indexed := include "paretogrid.indexed" . }}
{{- $disrupted := $indexed | empty | ternary "Ignore" "FailIndex" }}
# A worker exits 0 only when the coordinator says that work is over, which completes the Job.
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ include "paretogrid.workerJob" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "worker") | nindent 4 }}
spec:
  parallelism: {{ int64 .Values.workers.count }}
  {{- if $indexed }}
  # A Job waits longer after each lost pod, up to ten minutes, even if it ignores the loss. With a
  # limit per index, each index has its own wait. So a disrupted pod gives up its index, and the
  # next index starts at once. The Job's own limits would count those, so the worker counts crashes.
  completionMode: Indexed
  completions: 100000
  backoffLimitPerIndex: 1000000000
  successPolicy:
    rules: [{succeededCount: 1}]
  {{- else }}
  backoffLimit: {{ int64 .Values.workers.backoffLimit }}
  {{- end }}
  podFailurePolicy:
    rules:
      # Eviction, preemption or a lost node.
      - action: {{ $disrupted }}
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
      # SIGTERM from any other cause, such as kubectl delete pod.
      - action: {{ $disrupted }}
        onExitCodes: {operator: In, values: [130, 143]}
      # An invalid sweep.
      - action: FailJob
        onExitCodes: {containerName: check, operator: In, values: [2]}
      # Too many crashes.
      - action: FailJob
        onExitCodes: {containerName: worker, operator: In, values: [3]}
  template: {{- include "paretogrid.workerPod" . | nindent 4 }}
{{- if $indexed }}
---
# Apart from the pods, so that the limit can change while the Job runs.
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "paretogrid.name" . }}-crashes
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "worker") | nindent 4 }}
data:
  limit: {{ int64 .Values.workers.backoffLimit | quote }}
{{- end }}
{{- end }}
