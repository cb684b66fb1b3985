// Package scheduler decides which worker computes which run.
//
// # The life of a lease
//
// Submit adds a sweep, whose runs then wait. Dispatch finds a worker with a free
// slot that offers all that a waiting run needs, and grants it a lease with a
// fresh token. Each Heartbeat that names the lease renews it.
//
// Usually the result arrives. Received frees the slot at once, and the caller
// writes the result to the store. Stored or Failed then closes every lease of
// that run, which tells the workers to forget it.
//
// If the worker says goodbye, Leave puts its runs back in the queue. If it falls
// silent, Tick expires its leases, and each run is blamed, since it may be what
// killed the worker. A run that is blamed three times gets a worker to itself,
// and at five it fails. A worker that is heard again takes the blame back.
//
// A run that takes far longer than others of its cell gets a second lease when
// a slot is idle. Whichever copy arrives first counts.
//
// # Files
//
// sweeps.go has the queues, workers.go the workers' comings and goings, leases.go
// the states of a run, dispatch.go the choice of what to grant, and status.go the
// counts and estimates.
package scheduler
