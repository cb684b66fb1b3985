package cell

// NoVersion is the version of a part that a sweep file gives none, until its program's
// fingerprint is known. That then follows it.
const NoVersion = "#"
