{{/* The workers' pod template. */}}
{{- define "paretogrid.workerPod" -}}
{{- $name := include "paretogrid.name" . -}}
{{- $cpus := int64 .Values.workers.cpus -}}
{{- $standing := include "paretogrid.standing" . -}}
metadata: {{- include "paretogrid.podMetadata" (list . "worker") | nindent 2 }}
spec:
  restartPolicy: {{ if $standing }}Always{{ else }}Never{{ end }}
  {{- include "paretogrid.pod" (list . .Values.workers) | nindent 2 }}
  {{- /* Workers are placed only once their coordinator is, on any node, or they could take all its room. */}}
  affinity:
    podAffinity:
      requiredDuringSchedulingIgnoredDuringExecution:
        - topologyKey: kubernetes.io/os
          labelSelector:
            matchLabels:
              {{- include "paretogrid.selector" (list . "coordinator") | nindent 14 }}
              paretogrid/revision: {{ include "paretogrid.revision" . | quote }}
  {{- if not $standing }}
  {{- /* Where hooks do not run, this keeps workers from waiting on a coordinator that cannot start. */}}
  initContainers:
    - {{- include "paretogrid.checkContainer" . | nindent 6 }}
  {{- end }}
  containers:
    - name: worker
      {{- include "paretogrid.container" . | nindent 6 }}
      args:
        - worker
        - --join=/join/join
        - --address={{ include "paretogrid.revisionService" . }}:7437
        - --slots={{ $cpus }}
        {{- if not $standing }}
        - --until-done
        {{- end }}
        - --log-format={{ .Values.logFormat }}
        {{- range $problem, $command := .Values.workers.problems }}
        - {{ printf "--problem=%s=%s" $problem $command | replace "$" "$$" | quote }}
        {{- end }}
        {{- range $algorithm, $command := .Values.workers.algorithms }}
        - {{ printf "--algorithm=%s=%s" $algorithm $command | replace "$" "$$" | quote }}
        {{- end }}
      {{- /* Without a CPU limit Go would size itself to the node. One more thread serves heartbeats. */}}
      {{- $env := merge (dict) (.Values.workers.env | default dict) (dict "GOMAXPROCS" (add1 $cpus)) }}
      {{- include "paretogrid.env" $env | nindent 6 }}
        {{- if include "paretogrid.indexed" . }}
        - name: PARETOGRID_CRASHES
          valueFrom: {fieldRef: {fieldPath: "metadata.annotations['batch.kubernetes.io/job-index-failure-count']"}}
        - name: PARETOGRID_CRASH_LIMIT
          valueFrom: {configMapKeyRef: {name: {{ $name }}-crashes, key: limit}}
        {{- end }}
      resources:
        requests: {cpu: {{ quote $cpus }}, memory: {{ .Values.workers.memory }}}
        limits: {{ include "paretogrid.limits" (list . $cpus .Values.workers.memory) }}
      volumeMounts:
        - {name: join, mountPath: /join, readOnly: true}
        - {name: tmp, mountPath: /tmp}
  volumes:
    {{- if not $standing }}
    - {name: sweep, configMap: {name: {{ include "paretogrid.sweepConfigMap" . }}}}
    {{- end }}
    - {name: join, secret: {secretName: {{ $name }}-worker, defaultMode: 288}} # 0440
    - {name: tmp, emptyDir: {}}
{{- end -}}
