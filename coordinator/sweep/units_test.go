package sweep

import "testing"

func TestDistancesInRealUnitsGetAWarning(t *testing.T) {
	const want = "igd_plus will all but ignore the narrow one"
	wantWarning(t, "{variants: nsga2, problems: re21}", want, true)
	wantWarning(t, "{variants: nsga2, problems: re21, indicators: hv}", want, false)
	wantWarning(t, "{variants: nsga2, problems: re37}", want, false)
	wantWarning(t, "{variants: nsga2, problems: [{name: sdtlz2, objectives: 10}]}", want, false)
}
