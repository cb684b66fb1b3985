package display

// The values of a sweep's key "style", and of --style.
const (
	PlainStyle = "plain"
	IEEEStyle  = "ieee"
	ACMStyle   = "acm"
	LNCSStyle  = "lncs"
)

// Styles lists the kinds of page that a report can be made for.
func Styles() []string { return []string{PlainStyle, IEEEStyle, ACMStyle, LNCSStyle} }

// The values of a sweep's key "curves", and of --curves.
const (
	// ByEvaluations is the median of what the runs had reached at each number of evaluations.
	ByEvaluations = "evaluations"
	// ByGenerations is each generation's mean against its mean evaluations.
	ByGenerations = "generations"
)

// Curves lists the forms of convergence figures.
func Curves() []string { return []string{ByEvaluations, ByGenerations} }
