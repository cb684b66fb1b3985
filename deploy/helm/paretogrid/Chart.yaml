apiVersion: v2
name: paretogrid
description: A paretogrid coordinator, with a Job of workers for one sweep or a standing pool for many
type: application
version: 0.3.0
# Pod failure policies are on by default from 1.26.
kubeVersion: ">=1.26.0-0"
