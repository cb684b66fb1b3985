{{- if include "paretogrid.standing" . }}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "paretogrid.name" . }}-workers
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "worker") | nindent 4 }}
spec:
  {{- if not .Values.workers.autoscaled }}
  replicas: {{ int64 .Values.workers.count }}
  {{- end }}
  # A full cluster or quota has no room for extra pods, and old ones hand their runs back.
  strategy: {type: Recreate}
  revisionHistoryLimit: 0
  selector:
    matchLabels: {{- include "paretogrid.selector" (list . "worker") | nindent 6 }}
  template: {{- include "paretogrid.workerPod" . | nindent 4 }}
{{- end }}
