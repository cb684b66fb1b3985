package report_test

import (
	"context"
	"encoding/csv"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report"
)

func ExampleOpen() {
	ctx := context.Background()
	runs := "variant,problem,run,igd\n"
	for run := 1; run <= 5; run++ {
		runs += fmt.Sprintf("mine,dtlz2,%d,%d\nmoead,dtlz2,%[1]d,%[3]d\n", run, run, 10+run)
	}
	// An input is a result folder, a CSV file, or "-" for Stdin.
	r, err := report.Open(ctx, []string{"-"}, report.Options{Stdin: strings.NewReader(runs)})
	if err != nil {
		log.Panic(err)
	}
	defer r.Close()
	var comparisons strings.Builder
	if err := r.Print(ctx, &comparisons, report.CSV); err != nil {
		log.Panic(err)
	}

	rows, err := csv.NewReader(strings.NewReader(comparisons.String())).ReadAll()
	if err != nil {
		log.Panic(err)
	}
	for _, column := range []string{"variant", "mean", "verdict"} {
		fmt.Println(column, rows[1][slices.Index(rows[0], column)])
	}
	// Output:
	// variant mine
	// mean 3
	// verdict better
}
