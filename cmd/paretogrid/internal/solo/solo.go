// Package solo makes one run of a sweep with no coordinator and no store, and describes
// problems in numbers. Both are for programs, and are written as JSON.
package solo

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// numbers are written with every digit. What JSON has no number for is the text "+Inf", "-Inf" or "NaN".
type numbers []float64

func (n numbers) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for i, value := range n {
		if i > 0 {
			text = append(text, ',')
		}
		if digits := strconv.FormatFloat(value, 'e', -1, 64); math.IsInf(value, 0) || math.IsNaN(value) {
			text = strconv.AppendQuote(text, digits)
		} else {
			text = append(text, digits...)
		}
	}
	return append(text, ']'), nil
}

// Result is a finished run.
type Result struct {
	Variant string `json:"variant"`
	Sizes
	Run  int    `json:"run"`
	Seed uint64 `json:"seed"`
	// X, F and G have a row for each solution, with objectives in the user's sign.
	X []numbers `json:"x"`
	F []numbers `json:"f"`
	G []numbers `json:"g"`
	// Trace has a row for each scored generation: the evaluations spent, and then the Indicators.
	Indicators []string  `json:"indicators"`
	Trace      []numbers `json:"trace"`
	Log        []series  `json:"log"`
	Rejected   uint64    `json:"rejected"`
	Warnings   []string  `json:"warnings"`
}

// series is what was logged under one name.
type series struct {
	Name   string  `json:"name"`
	Spent  []int   `json:"spent"`
	Values numbers `json:"values"`
}

func logOf(attachment []byte) ([]series, error) {
	log, err := cell.ReadLog(attachment)
	all := make([]series, len(log))
	for i, logged := range log {
		all[i].Name = logged.Name
		for _, point := range logged.Points {
			all[i].Spent, all[i].Values = append(all[i].Spent, point.Evaluations), append(all[i].Values, point.Value)
		}
	}
	return all, err
}

// Solve makes a run of a sweep that has one cell. It numbers runs from 1.
func Solve(ctx context.Context, newRunner func(final func(engine.Search)) *runner.Runner, resolved *v1.Sweep, run int) (Result, error) {
	if len(resolved.Cells) != 1 {
		return Result{}, badinput.Errorf("solve makes one run, so it takes one variant and one problem instance, but these make %d and %d",
			len(resolved.Variants), len(resolved.Instances))
	}
	ref := resolved.Cells[0]
	work := sweep.Cell(resolved, ref)
	result := Result{
		Variant: resolved.Variants[0].Name, Sizes: sizesOf(work.Instance), Run: run, Seed: sweep.Seed(ref, run),
		X: []numbers{}, F: []numbers{}, G: []numbers{}, Indicators: append([]string{}, work.GetScoring().GetIndicators()...), Warnings: []string{},
	}
	var members []cell.Member
	outcome, err := newRunner(func(search engine.Search) { members = cell.MembersOf(search) }).Run(ctx, work, result.Seed,
		func(evaluations uint64, values []float64) error {
			result.Trace = append(result.Trace, slices.Concat(numbers{float64(evaluations)}, values))
			return nil
		})
	if err != nil {
		return Result{}, err
	}
	result.Rejected = outcome.Rejected
	result.Warnings = append(result.Warnings, cell.ReadWarnings(outcome.Attachments[cell.Warnings])...)
	if best := cell.Best(members); len(best) > 0 {
		members = best
	} else {
		result.Warnings = append(result.Warnings, "The run found no feasible solution, so its result is its whole last population.")
	}
	for _, member := range members {
		sign.Flip(member.F, work.Instance.GetMaximise())
		result.X, result.F, result.G = append(result.X, member.X), append(result.F, member.F), append(result.G, member.G)
	}
	result.Log, err = logOf(outcome.Attachments[cell.Log])
	return result, err
}
