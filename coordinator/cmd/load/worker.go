//go:build linux

package main

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/wire/join"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Every run yields the same numbers, as many as a real run's.
var trace, finalObjectives = madeUpTrace(), randomValues(population * objectives)

func madeUpTrace() *v1.Trace {
	trace := &v1.Trace{Values: randomValues(generations * indicators)}
	for generation := range uint64(generations) {
		trace.Evaluations = append(trace.Evaluations, (generation+1)*population)
	}
	return trace
}

func randomValues(count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = rand.Float64()
	}
	return values
}

// workInstantly is one connection, until the work is over. It holds no lease for
// long enough to need a heartbeat, but sends one with each message to be heard.
func workInstantly(ctx context.Context, joinFile string, number int) error {
	conn, err := join.Dial(joinFile, "", transport.ForWorker()...)
	if err != nil {
		return err
	}
	defer conn.Close()
	stream, err := v1.NewWorkerServiceClient(conn).Work(ctx)
	if err != nil {
		return err
	}
	name := fmt.Sprint("instant-", number)
	request := &v1.WorkRequest{Hello: &v1.Hello{Id: name, Name: name, Slots: 1, EngineRevision: engine.Revision}}
	for cellKey := ""; ; {
		if request.GetHello() != nil || len(request.GetReports()) > 0 {
			_ = stream.Send(request) // If this fails, Recv says why.
		}
		response, err := stream.Recv()
		if err != nil || response.GetOver() {
			return err
		}
		request = &v1.WorkRequest{Heartbeat: &v1.Heartbeat{}}
		for _, grant := range response.GetGrants() {
			if grant.GetCell() != nil {
				cellKey = grant.GetCell().GetKey()
			}
			request.Reports = append(request.Reports, &v1.Report{
				Lease: &v1.Lease{Token: grant.GetToken(), CellKey: cellKey, Run: grant.GetRun()},
				Trace: trace, Objectives: finalObjectives, End: &v1.Report_Seconds{Seconds: 1e-6},
			})
		}
	}
}
