{{- if .Values.networkPolicy.enabled }}
# kubectl port-forward and the kubelet's probes are not subject to these policies.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "paretogrid.name" . }}-coordinator
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "coordinator") | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "paretogrid.selector" (list . "coordinator") | nindent 6 }}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {{- include "paretogrid.selector" (list . "worker") | nindent 14 }}
      ports: [{protocol: TCP, port: 7437}]
    {{- with .Values.networkPolicy.clientsFrom }}
    - from: {{- toYaml . | nindent 8 }}
      ports: [{protocol: TCP, port: 7437}]
    {{- end }}
    {{- with .Values.networkPolicy.metricsFrom }}
    - from: {{- toYaml . | nindent 8 }}
      ports: [{protocol: TCP, port: 7439}]
    {{- end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "paretogrid.name" . }}-worker
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "worker") | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "paretogrid.selector" (list . "worker") | nindent 6 }}
  policyTypes: [Ingress, Egress]
  egress:
    - to:
        - podSelector:
            matchLabels: {{- include "paretogrid.selector" (list . "coordinator") | nindent 14 }}
      ports: [{protocol: TCP, port: 7437}]
    # Name servers live in different places on different clusters. OpenShift's listen on 5353.
    - ports: [{protocol: UDP, port: 53}, {protocol: TCP, port: 53}, {protocol: UDP, port: 5353}, {protocol: TCP, port: 5353}]
    {{- with .Values.networkPolicy.workerEgress }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
{{- end }}
