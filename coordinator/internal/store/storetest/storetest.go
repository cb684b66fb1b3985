// Package storetest fills stores for tests.
package storetest

import (
	"slices"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Run makes a run whose final values are the last row of its trace.
func Run(t testing.TB, cellKey string, run int, seed uint64, trace *v1.Trace, objectives [][]float64) *store.Run {
	t.Helper()
	values := trace.GetValues()
	indicators := len(values) / len(trace.GetEvaluations())
	r := &store.Run{Cell: cellKey, Final: store.Final{
		Run: run, Seed: seed, Values: values[len(values)-indicators:], Evaluations: trace.GetEvaluations()[len(trace.GetEvaluations())-1],
		Worker: "test", Seconds: 0.25, Finished: time.Unix(1_800_000_000, 0),
	}}
	t.Cleanup(r.Close)
	r.Trace.AddTrace(trace)
	r.Objectives.AddValues(slices.Concat(objectives...))
	return r
}

// Fill adds a sweep, runs and failures to the store in dir, and returns its path.
func Fill(t testing.TB, dir string, sweep *v1.Sweep, runs []*store.Run, failures ...store.Failure) string {
	t.Helper()
	writer, err := store.Open(t.Context(), dir, store.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	if err := writer.Add(Adding(sweep)); err != nil {
		t.Fatal(err)
	}
	if _, err := writer.Commit(runs, failures); err != nil {
		t.Fatal(err)
	}
	return writer.Path()
}

// Finals returns the stored runs of a cell that are numbered up to runs, in order.
func Finals(reader *store.Reader, cellKey string, runs int) ([]store.Final, error) {
	var finals []store.Final
	err := reader.EachRun(cellKey, 1, runs, func(run store.Stored) error {
		finals = append(finals, run.Final)
		return nil
	})
	return finals, err
}

// Adding returns a sweep as Writer.Add takes it.
func Adding(sweep *v1.Sweep) store.Addition {
	return store.Addition{Submission: store.Submission{Sweep: sweep}}
}
