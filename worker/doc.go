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
package worker
