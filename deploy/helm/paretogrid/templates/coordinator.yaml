{{- $name := include "paretogrid.name" . }}
{{- $revision := include "paretogrid.revision" . }}
{{- $standing := include "paretogrid.standing" . }}
{{- /* These are variables and not flags, so that an image of release 0.1.0 ignores them. */}}
{{- $env := dict }}
{{- with .Values.sweep.retry }}
{{- $_ := set $env "PARETOGRID_RETRY_ONCE" (int64 .) }}
{{- end }}
{{- if not $standing }}
{{- $hint := printf "upgrade the Helm release %s with --reuse-values --set sweep.retry=%d" .Release.Name (add1 (.Values.sweep.retry | default 0)) }}
{{- $_ := set $env "PARETOGRID_RETRY_HINT" $hint }}
{{- end }}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "paretogrid.labels" (list . "coordinator") | nindent 4 }}
spec:
  replicas: 1
  # The store has one writer, so the old pod ends before the new one starts.
  strategy: {type: Recreate}
  revisionHistoryLimit: 0
  selector:
    matchLabels: {{- include "paretogrid.selector" (list . "coordinator") | nindent 6 }}
  template:
    metadata:
      {{- include "paretogrid.podMetadata" (list . "coordinator") | nindent 6 }}
        paretogrid/revision: {{ quote $revision }}
    spec:
      {{- include "paretogrid.pod" (list . .Values.coordinator) | nindent 6 }}
      containers:
        - name: coordinator
          {{- include "paretogrid.container" . | nindent 10 }}
          args:
            - coordinator
            - --data=/data
            - --listen=:7437
            - --advertise=127.0.0.1:7437
            - --health-listen=:7438
            - --metrics-listen=:7439
            {{- if .Values.coordinator.dashboard }}
            - --dashboard=127.0.0.1:8080
            {{- end }}
            {{- if not $standing }}
            - --sweep={{ include "paretogrid.sweep" . }}
            {{- end }}
            {{- with .Values.sweep.runs }}
            - --runs={{ int64 . }}
            {{- end }}
            - --tls-cert=/credentials/tls.crt
            - --tls-key=/credentials/tls.key
            - --worker-token-file=/credentials/worker.token
            - --admin-token-file=/credentials/admin.token
            - --log-format={{ .Values.logFormat }}
          {{- with merge (dict) (.Values.coordinator.env | default dict) $env }}
          {{- include "paretogrid.env" . | nindent 10 }}
          {{- end }}
          ports:
            - {name: grpc, containerPort: 7437}
            - {name: health, containerPort: 7438}
            - {name: metrics, containerPort: 7439}
          # An hour to read a large store through.
          startupProbe: {grpc: {port: 7438}, periodSeconds: 2, timeoutSeconds: 5, failureThreshold: 1800}
          readinessProbe: {grpc: {port: 7438}, periodSeconds: 10, timeoutSeconds: 5}
          livenessProbe: {grpc: {port: 7438}, periodSeconds: 20, timeoutSeconds: 10, failureThreshold: 6}
          resources:
            requests: {cpu: {{ quote .Values.coordinator.cpus }}, memory: {{ .Values.coordinator.memory }}}
            limits: {{ include "paretogrid.limits" (list . .Values.coordinator.cpus .Values.coordinator.memory) }}
          volumeMounts:
            - {name: data, mountPath: /data}
            {{- if not $standing }}
            - {name: sweep, mountPath: /sweep, readOnly: true}
            {{- end }}
            - {name: credentials, mountPath: /credentials, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: data, persistentVolumeClaim: {claimName: {{ include "paretogrid.claim" . | quote }}}}
        {{- if not $standing }}
        - {name: sweep, configMap: {name: {{ include "paretogrid.sweepConfigMap" . }}}}
        {{- end }}
        - {name: credentials, secret: {secretName: {{ $name }}-coordinator, defaultMode: 288}} # 0440
        - {name: tmp, emptyDir: {}}
