{{- if .Values.credentials.create }}
{{- $name := include "paretogrid.name" . }}
{{- $credentials := include "paretogrid.credentials" . | fromJson }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}-coordinator
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "coordinator") | nindent 4 }}
data:
  tls.crt: {{ $credentials.certificate | b64enc }}
  tls.key: {{ $credentials.key | b64enc }}
  worker.token: {{ $credentials.workerToken | b64enc }}
  admin.token: {{ $credentials.adminToken | b64enc }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}-worker
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "worker") | nindent 4 }}
data:
  join: {{ include "paretogrid.joinFile" (list (printf "%s:7437" $name) $credentials.certificate $credentials.workerToken) | b64enc }}
---
# No pod mounts this one. Its address is the near end of kubectl port-forward.
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}-admin
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "admin") | nindent 4 }}
data:
  join: {{ include "paretogrid.joinFile" (list "127.0.0.1:7437" $credentials.certificate $credentials.adminToken) | b64enc }}
{{- end }}
