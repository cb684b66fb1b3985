package runner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// rounding is the share of a value by which another machine's may differ. It allows for 32-bit floats.
const rounding = 1e-6

// trial repeats a little of a stored run.
type trial struct {
	stored []float64
	repeat func() ([]float64, error)
	// differs words how some values differ from others by more than rounding, or returns "".
	differs func(before, now []float64) string
}

// errNothingToCompare ends a check that can say nothing of its program.
var errNothingToCompare = errors.New("there is nothing to compare")

// Check repeats a little of a stored run, and once more if that gives other values.
func (r *Runner) Check(ctx context.Context, check *v1.Check) *v1.CheckResult {
	outcome, detail, err := r.check(ctx, check)
	if errors.Is(err, errNothingToCompare) {
		outcome = v1.CheckOutcome_CHECK_OUTCOME_UNSPECIFIED
	} else if err != nil {
		outcome, detail = v1.CheckOutcome_CHECK_OUTCOME_FAILED, err.Error()
	}
	detail = strings.ToValidUTF8(detail[:min(len(detail), transport.MaxFailureBytes)], "")
	return &v1.CheckResult{Token: check.GetToken(), Outcome: outcome, Detail: detail}
}

func (r *Runner) check(ctx context.Context, check *v1.Check) (outcome v1.CheckOutcome, detail string, err error) {
	defer recoverInto(&err)
	prepare := r.algorithmTrial
	if check.GetOfProblem() {
		prepare = r.problemTrial
	}
	t, err := prepare(ctx, check)
	if err != nil {
		return outcome, "", err
	}
	first, err := t.repeat()
	if err != nil {
		return outcome, "", err
	}
	if detail = t.differs(t.stored, first); detail == "" {
		return v1.CheckOutcome_CHECK_OUTCOME_SAME, "", nil
	}
	second, err := t.repeat()
	if err != nil {
		return outcome, "", err
	}
	if t.differs(first, second) != "" || t.differs(t.stored, second) == "" {
		return v1.CheckOutcome_CHECK_OUTCOME_UNREPEATABLE, detail, nil
	}
	return v1.CheckOutcome_CHECK_OUTCOME_CHANGED, detail, nil
}

// near reports whether two values differ by no more than rounding does in numbers of some size.
func near(a, b, size float64) bool {
	return a == b || math.Abs(a-b) <= rounding*size && size < math.Inf(1)
}

// firstDifference finds the first row in which two lists differ, among those that both have.
func firstDifference(before, now []float64, columns int) (a, b []float64) {
	for at := 0; at+columns <= min(len(before), len(now)); at += columns {
		if a, b := before[at:at+columns], now[at:at+columns]; !slices.Equal(a, b) {
			return a, b
		}
	}
	return nil, nil
}

func anotherWay(evaluations float64) string {
	return fmt.Sprintf("its search has gone another way by evaluation %.0f", evaluations)
}
