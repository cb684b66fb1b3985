// Package paretogridv1 is the wire contract between coordinators, workers and
// clients, generated from the .proto files beside it.
package paretogridv1

//go:generate go -C ../../.. tool -modfile=.ci/tools/buf.mod buf generate --template proto/buf.gen.yaml
