{{- /* Runs before anything else is made or changed, so an invalid sweep disturbs no running one. */}}
{{- $name := printf "%s-check" (include "paretogrid.name" .) }}
{{- /* A sweep that is installed needs no check, so scaling down works in a cluster with no room for one. */}}
{{- if not (or (include "paretogrid.standing" .) (lookup "v1" "ConfigMap" .Release.Namespace (include "paretogrid.sweepConfigMap" .))) }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "check") | nindent 4 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-weight: "-1"
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
{{ include "paretogrid.sweepFiles" . }}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ $name }}-{{ include "paretogrid.revision" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "check") | nindent 4 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
    helm.sh/hook-output-log-policy: hook-failed
spec:
  backoffLimit: 0
  ttlSecondsAfterFinished: 3600
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
  template:
    metadata: {{- include "paretogrid.podMetadata" (list . "check") | nindent 6 }}
    spec:
      restartPolicy: Never
      {{- include "paretogrid.pod" (list . .Values.coordinator) | nindent 6 }}
      containers:
        - {{- include "paretogrid.checkContainer" . | nindent 10 }}
      volumes:
        - {name: sweep, configMap: {name: {{ $name }}}}
{{- end }}
