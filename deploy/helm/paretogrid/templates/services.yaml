apiVersion: v1
kind: Service
metadata:
  name: {{ include "paretogrid.name" . | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "coordinator") | nindent 4 }}
spec:
  selector: {{- include "paretogrid.selector" (list . "coordinator") | nindent 4 }}
  ports:
    - {name: grpc, port: 7437, targetPort: grpc, appProtocol: tls}
    - {name: metrics, port: 7439, targetPort: metrics, appProtocol: http}
---
# During an upgrade the old coordinator, whose sweep may be finished, is still up. A new worker
# that reached it would hear that work is over and exit 0, and the Job would end with work left.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "paretogrid.revisionService" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "worker") | nindent 4 }}
spec:
  selector:
    {{- include "paretogrid.selector" (list . "coordinator") | nindent 4 }}
    paretogrid/revision: {{ include "paretogrid.revision" . | quote }}
  ports:
    - {name: grpc, port: 7437, targetPort: grpc, appProtocol: tls}
