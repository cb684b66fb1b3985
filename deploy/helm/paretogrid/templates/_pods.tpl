{{/* Takes (list $ component). */}}
{{- define "paretogrid.podMetadata" -}}
{{- $values := (first .).Values -}}
{{- with $values.podAnnotations -}}
annotations: {{- toYaml . | nindent 2 }}
{{ end -}}
labels:
  {{- /* A mesh's sidecar would keep a Job alive, and the traffic is TLS already. */}}
  {{- $noMesh := dict "sidecar.istio.io/inject" "false" }}
  {{- merge (include "paretogrid.selector" . | fromYaml) ($values.podLabels | default dict) $noMesh | toYaml | nindent 2 }}
{{- end -}}

{{/* What all pods share. Takes (list $ placement), where placement is .Values.workers or .Values.coordinator. */}}
{{- define "paretogrid.pod" -}}
{{- $values := (first .).Values -}}
automountServiceAccountToken: false
{{- /* A Service named paretogrid would set PARETOGRID_* variables, which are flags. */}}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  seccompProfile: {type: RuntimeDefault}
  fsGroupChangePolicy: OnRootMismatch
  {{- range $key, $id := $values.podSecurityContext }}
  {{- if $id }}
  {{ $key }}: {{ int64 $id }}
  {{- end }}
  {{- end }}
{{- with $values.imagePullSecrets }}
imagePullSecrets: {{- toYaml . | nindent 2 }}
{{- end }}
{{- with (last .).nodeSelector }}
nodeSelector: {{- toYaml . | nindent 2 }}
{{- end }}
{{- with (last .).tolerations }}
tolerations: {{- toYaml . | nindent 2 }}
{{- end }}
{{- with (last .).priorityClassName }}
priorityClassName: {{ quote . }}
{{- end }}
{{- end -}}

{{/* What all containers share. */}}
{{- define "paretogrid.container" -}}
image: {{ required "name the image that you pushed: --set image=REGISTRY/paretogrid:TAG" .Values.image | quote }}
imagePullPolicy: {{ .Values.imagePullPolicy }}
command: [paretogrid]
terminationMessagePolicy: FallbackToLogsOnError
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end -}}

{{/* Takes (list $ cpus memory). */}}
{{- define "paretogrid.limits" -}}
{ {{- if (first .).Values.cpuLimits }}cpu: {{ index . 1 | quote }}, {{ end }}memory: {{ last . }}}
{{- end -}}

{{/* Takes a map of environment variables. */}}
{{- define "paretogrid.env" -}}
env:
  {{- range $name, $value := . }}
  {{- /* Numbers from a values file are floats, which would print as 1e+06. */}}
  - {name: {{ quote $name }}, value: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }}}
  {{- end }}
{{- end -}}
