// Package cell has what both the coordinator and a worker must know of a cell:
// its Method, where its parts come from, what a worker must offer to run it, and
// the limits on what a run sends back. It computes no run.
package cell
