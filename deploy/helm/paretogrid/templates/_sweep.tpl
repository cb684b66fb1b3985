{{/* Not empty if there is no sweep, so that workers are a pool and not a Job. */}}
{{- define "paretogrid.standing" -}}
{{- if not (or .Values.sweep.file .Values.sweep.builtIn) -}}
  {{- if or .Values.sweep.runs .Values.sweep.fronts -}}
    {{- fail "name a sweep for sweep.runs or sweep.fronts: --set-file sweep.file=sweep.yaml or --set sweep.builtIn=quick" -}}
  {{- end -}}
true
{{- end -}}
{{- end -}}

{{/* Not empty if workers are a Job with indexes, which needs success policies. */}}
{{- define "paretogrid.indexed" -}}
{{- if and (not (include "paretogrid.standing" .)) (semverCompare ">=1.31.0-0" .Capabilities.KubeVersion.Version) -}}
true
{{- end -}}
{{- end -}}

{{/* What the commands take as SWEEP. */}}
{{- define "paretogrid.sweep" -}}
{{- if and .Values.sweep.file .Values.sweep.builtIn -}}
{{- fail "set sweep.file or sweep.builtIn, not both; --set sweep.builtIn= clears the second" -}}
{{- else if .Values.sweep.file -}}
/sweep/sweep.yaml
{{- else -}}
{{ .Values.sweep.builtIn }}
{{- end -}}
{{- end -}}

{{/* The body of a ConfigMap with the sweep's files, byte for byte. */}}
{{- define "paretogrid.sweepFiles" -}}
{{- if hasKey (.Values.sweep.fronts | default dict) "sweep.yaml" -}}
{{- fail "sweep.fronts cannot hold a file named sweep.yaml" -}}
{{- end -}}
{{- $files := merge (dict "sweep.yaml" (.Values.sweep.file | default "")) (.Values.sweep.fronts | default dict) -}}
{{- $size := values $files | join "" | len -}}
{{- /* Helm stores them three times in a Secret of at most 1 MiB. */ -}}
{{- if gt $size 262144 -}}
{{- fail (printf "the sweep file and its fronts hold %d bytes, and the chart takes at most 262144: use fewer points or digits" $size) -}}
{{- end -}}
binaryData:
  {{- range $name, $text := $files }}
  {{ $name | quote }}: {{ $text | b64enc | quote }}
  {{- end }}
{{- end -}}

{{/* A container that fails, with exit code 2 and the reason, if the sweep is invalid. */}}
{{- define "paretogrid.checkContainer" -}}
name: check
{{ include "paretogrid.container" . }}
args:
  - plan
  - {{ include "paretogrid.sweep" . | quote }}
  {{- with .Values.sweep.runs }}
  - --runs={{ int64 . }}
  {{- end }}
resources:
  requests: {cpu: 100m, memory: 64Mi}
  limits: {{ include "paretogrid.limits" (list . "500m" .Values.coordinator.memory) }}
volumeMounts:
  - {name: sweep, mountPath: /sweep, readOnly: true}
{{- end -}}
