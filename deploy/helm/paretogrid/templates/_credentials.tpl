{{/*
The certificate, key and tokens, as JSON: those in the cluster, or else new ones. They are kept
in the root context so that every template of one rendering gets the same.
*/}}
{{- define "paretogrid.credentials" -}}
{{- if not (hasKey . "paretogridCredentials") -}}
  {{- $name := printf "%s-coordinator" (include "paretogrid.name" .) -}}
  {{- $stored := (lookup "v1" "Secret" .Release.Namespace $name).data -}}
  {{- $credentials := dict -}}
  {{- if $stored -}}
    {{- $_ := set $credentials "certificate" (get $stored "tls.crt" | b64dec) -}}
    {{- $_ := set $credentials "key" (get $stored "tls.key" | b64dec) -}}
    {{- $_ := set $credentials "workerToken" (get $stored "worker.token" | b64dec) -}}
    {{- $_ := set $credentials "adminToken" (get $stored "admin.token" | b64dec) -}}
  {{- else -}}
    {{- $pair := genSelfSignedCert "paretogrid" nil (list "paretogrid") 3650 -}}
    {{- $_ := set $credentials "certificate" $pair.Cert -}}
    {{- $_ := set $credentials "key" $pair.Key -}}
    {{- $_ := set $credentials "workerToken" (randAlphaNum 43) -}}
    {{- $_ := set $credentials "adminToken" (randAlphaNum 43) -}}
  {{- end -}}
  {{- $_ := set . "paretogridCredentials" $credentials -}}
{{- end -}}
{{- toJson .paretogridCredentials -}}
{{- end -}}

{{/* Takes (list address certificate token). */}}
{{- define "paretogrid.joinFile" -}}
{{- dict "version" 1 "address" (index . 0) "serverName" "paretogrid" "certificate" (index . 1) "token" (index . 2) | toJson -}}
{{- end -}}
