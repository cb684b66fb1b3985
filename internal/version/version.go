// Package version names this release.
package version

// Release is printed by --version and recorded with every sweep.
const Release = "0.3.0"
