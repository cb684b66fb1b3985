{{- if not (include "paretogrid.standing" .) }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "paretogrid.sweepConfigMap" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "sweep") | nindent 4 }}
{{ include "paretogrid.sweepFiles" . }}
{{- end }}
