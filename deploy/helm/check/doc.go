// Package check lints the Helm chart and decodes what it renders against the Kubernetes API types.
// It is a module of its own so that paretogrid depends on neither:
//
//	go -C deploy/helm/check test -count 1 .
package check
