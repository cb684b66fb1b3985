{{/*
The start of every name. It leaves room for the longest suffix within 63 characters, and is a
valid Service name even where the release's name is not.
*/}}
{{- define "paretogrid.name" -}}
{{- if regexMatch "^[a-z][a-z0-9-]{0,41}$" .Release.Name -}}
{{ .Release.Name }}
{{- else -}}
pg-{{ .Release.Name | replace "." "-" | trunc 30 }}-{{ .Release.Name | sha256sum | trunc 8 }}
{{- end -}}
{{- end -}}

{{/* Changes when the coordinator must start again with another sweep, image or certificate. */}}
{{- define "paretogrid.revision" -}}
{{- $certificate := "" -}}
{{- if .Values.credentials.create -}}
{{- $certificate = (include "paretogrid.credentials" . | fromJson).certificate -}}
{{- end -}}
{{- list .Values.sweep .Values.image $certificate | toJson | sha256sum | trunc 8 -}}
{{- end -}}

{{/* The Service through which workers reach the coordinator of this revision, and no other. */}}
{{- define "paretogrid.revisionService" -}}
{{ include "paretogrid.name" . }}-{{ include "paretogrid.revision" . }}
{{- end -}}

{{/*
A Job's pods cannot be changed, so other pods make another Job. The count can be. The name leaves
room for a pod's index.
*/}}
{{- define "paretogrid.workerJob" -}}
{{ include "paretogrid.name" . }}-workers-{{ include "paretogrid.workerPod" . | sha256sum | trunc 6 }}
{{- end -}}

{{- define "paretogrid.sweepConfigMap" -}}
{{ include "paretogrid.name" . }}-sweep-{{ include "paretogrid.revision" . }}
{{- end -}}

{{- define "paretogrid.claim" -}}
{{ .Values.persistence.existingClaim | default (printf "%s-data" (include "paretogrid.name" .)) }}
{{- end -}}

{{/* Takes (list $ component). */}}
{{- define "paretogrid.selector" -}}
app.kubernetes.io/name: paretogrid
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end -}}

{{/* Takes (list $ component). */}}
{{- define "paretogrid.labels" -}}
{{- $root := first . -}}
{{ include "paretogrid.selector" . }}
app.kubernetes.io/managed-by: {{ $root.Release.Service }}
helm.sh/chart: {{ $root.Chart.Name }}-{{ $root.Chart.Version | replace "+" "_" }}
{{- end -}}
