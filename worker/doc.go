// Package worker turns a coordinator's leases into runs, and streams back what
// they yield.
//
// New starts the outside programs and learns what the worker can offer. Work then
// keeps one stream to the coordinator open (connect.go, session.go). Each lease
// that arrives becomes a job and waits among the holdings until a slot takes it.
// The slot runs the search, and the session sends the job's trace as it grows.
//
// A job is kept until the coordinator closes its lease, which means that the run
// is stored. So slots carry on while there is no connection, and a new stream
// sends everything that is held again from its start.
//
// A run of a user's problem also sends a record of what its evaluations returned
// (record.go), from which any worker can catch up. Such a run waits once a few
// seconds of it are unacknowledged, since they would be paid for twice if it were lost.
package worker
