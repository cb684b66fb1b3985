// Package coordinator hands out the runs of sweeps to workers and keeps their
// results. Serve does so for a cluster, Run for one worker in the same process,
// and Client operates a cluster.
//
// # One run, from sweep file to table
//
//  1. Package sweep resolves the file into cells, each with a key. takeIn stores
//     it (intake.go), and the scheduler is told which runs the store lacks (sweeps.go).
//  2. A worker's stream is a session (session.go). The scheduler leases it a run
//     that it can compute, and the session sends the cell and the run's seed.
//  3. The worker searches and scores, and streams the trace back in reports.
//     They are checked and put together (upload.go).
//  4. The finished run joins a batch, which is committed to the store with its
//     whole trace (commit.go). Only then is the lease closed, and only then may
//     the worker forget the result.
//  5. Fetch copies stored runs into a result folder; Run writes there directly.
//     Package report makes tables and figures from that folder alone.
//
// # Rules
//
// A run is computed at least once and stored exactly once: a second copy is
// compared with the first and dropped. All decisions about leases belong to the
// scheduler, which does no I/O. This package calls it under one lock, in update,
// and carries out its orders. Nothing but the store outlives the process.
package coordinator
