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
// # Whose failure it is
//
// A user's program may fail because of its machine: a licence is missing, or a disk
// is full. So ReceivedFailure disputes such a run, and it goes to another worker.
// It fails for good once three workers have failed it and then finished other runs,
// or when no worker is left to try it. If none of those has finished a run since,
// the verdict waits a lease time for a better worker to connect. A worker that has
// failed eight runs of a cell in a row is not waited for, which bounds the cost of
// a sweep that fails everywhere.
//
// If another worker finishes the run, those that failed it get a strike. Three strikes
// with no success bar a worker from that work, but for a probe now and then, and its
// failures decide nothing.
//
// # A variant that only fails
//
// While a variant has no stored run in a sweep, each of its cells rests after five
// failures. One success anywhere wakes them all. Once all rest, Tick fails the other runs.
//
// # Stragglers
//
// A run that takes far longer than others of its cell gets a second lease when
// a slot is idle. Whichever copy arrives first counts. A run of a user's part is not
// copied while it reports Progress, and loses its blame whenever it gets further than before.
//
// # Files
//
// sweeps.go has the queues, workers.go the workers' comings and goings, leases.go
// the states of a run, dispatch.go the choice of what to grant, failures.go the
// disputes, standing.go the strikes and bars, hopeless.go the early end of a variant, and
// status.go and progress.go the counts and estimates.
package scheduler
