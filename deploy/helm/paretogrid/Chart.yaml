apiVersion: v2
name: paretogrid
description: Runs a paretogrid sweep on a coordinator and a Job of workers
type: application
version: 0.2.0
# Pod failure policies are on by default from 1.26.
kubeVersion: ">=1.26.0-0"
