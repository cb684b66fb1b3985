// Package promises holds the tests that keep released behaviour as it is: results
// to the bit, stored folders, commands and flags, the examples, and work beside
// an older release. releases.txt names each release's commit; .ci/promises checks
// exported Go and the .proto files against the same commits.
//
// Tests that need a release's own build take it from git's history. In a copy
// without that history they are skipped, except in CI.
package promises
