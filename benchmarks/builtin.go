package benchmarks

// builtIn lists the problems in the order in which users see them.
func builtIn() []Definition {
	return []Definition{}
}
