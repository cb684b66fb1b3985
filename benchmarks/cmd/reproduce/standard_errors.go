package main

import (
	"fmt"
	"math"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

const publishedRuns = 31

// compareInStandardErrors measures how far each published IGD+ mean is from ours,
// in standard errors of their difference. Both are taken to scatter as our runs do.
func compareInStandardErrors(ours, published []record, targets *rig.Targets) {
	byCell := byEntry(ours)
	var within3, worst float64
	fmt.Printf("%v %10s %10s %15s\n", entryHeading, "published", "ours", "standard errors")
	for _, theirs := range published {
		if theirs["indicator"] != "igd_plus" {
			continue
		}
		c := theirs.entry("igd_plus")
		our := byCell[c]
		gap := (theirs.number("mean") - our.number("mean")) / (our.number("std") * math.Sqrt(1.0/publishedRuns+1/our.number("runs")))
		if math.Abs(gap) <= 3 {
			within3++
		}
		worst = max(worst, math.Abs(gap))
		fmt.Printf("%v %10.4g %10.4g %15.2f\n", c, theirs.number("mean"), our.number("mean"), gap)
	}
	targets.AtLeast("IGD+ means within 3 standard errors", within3, 101)
	targets.AtMost("largest difference, in standard errors", worst, 4.5)
}

// byEntry indexes the rows of comparisons.csv.
func byEntry(comparisons []record) map[entry]record {
	rows := map[entry]record{}
	for _, r := range comparisons {
		rows[r.entry(r["indicator"])] = r
	}
	return rows
}
