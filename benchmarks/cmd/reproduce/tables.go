package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

// agreement counts how well our tables match the published ones.
type agreement struct {
	verdicts, same, opposite, means, within20 int
	// The largest relative differences among the means that scatter least.
	worstDTLZ, worstMOEAD float64
}

func measureAgreement(ours, published []record) (a agreement) {
	byCell := byEntry(ours)
	fmt.Printf("%v %10s %10s %6s  %-9s %s\n", entryHeading, "published", "ours", "ratio", "published", "ours")
	for _, theirs := range published {
		c := theirs.entry(theirs["indicator"])
		ratio := byCell[c].number("mean") / theirs.number("mean")
		remark := a.addVerdict(byCell[c]["verdict"], theirs["verdict"]) + a.addMean(c, math.Abs(ratio-1))
		line := fmt.Sprintf("%v %10.4g %10.4g %6.2f  %-9s %-6s%s",
			c, theirs.number("mean"), byCell[c].number("mean"), ratio, theirs["verdict"], byCell[c]["verdict"], remark)
		fmt.Println(strings.TrimSpace(line))
	}
	fmt.Printf("%d of %d verdicts are the same and %d opposite; %d of %d means are within 20%%\n",
		a.same, a.verdicts, a.opposite, a.within20, a.means)
	return a
}

func (a *agreement) addVerdict(ours, theirs string) (remark string) {
	if theirs == "" {
		return ""
	}
	a.verdicts++
	switch {
	case ours == theirs:
		a.same++
		return ""
	case ours == "tie" || theirs == "tie":
		return "  verdict differs"
	}
	a.opposite++
	return "  verdict OPPOSITE"
}

func (a *agreement) addMean(c entry, difference float64) (remark string) {
	a.means++
	if strings.HasPrefix(c.problem, "dtlz") {
		a.worstDTLZ = max(a.worstDTLZ, difference)
	}
	if c.problem == "mdmp" && c.variant == "moead" {
		a.worstMOEAD = max(a.worstMOEAD, difference)
	}
	if difference > 0.2 {
		return "  mean differs"
	}
	a.within20++
	return ""
}

func compareWithPaper(ours, published []record, targets *rig.Targets) {
	a := measureAgreement(ours, published)
	targets.AtLeast("same verdicts", float64(a.same), 152)
	targets.AtMost("opposite verdicts", float64(a.opposite), 0)
	targets.AtLeast("means within 20%", float64(a.within20), 172)
	targets.AtMost("largest difference of a DTLZ mean, %", 100*a.worstDTLZ, 25)
	targets.AtMost("largest difference of a moead mean on mdmp, %", 100*a.worstMOEAD, 25)
}

// describeAgainstPaper has no target: the text alone does not give the tables.
func describeAgainstPaper(ours, published []record, _ *rig.Targets) {
	measureAgreement(ours, published)
}
