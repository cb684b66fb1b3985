// Package e2e runs the commands of the deployment docs against real Kubernetes, Slurm and Compose.
// It needs Debian, root and a Docker engine, and installs or builds the rest:
//
//	go test -tags e2e -count 1 -timeout 2h -v ./deploy/e2e
package e2e
