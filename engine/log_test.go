package engine

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func logsOf(t *testing.T, budget int, step func(*Run) ([]*Solution, error)) ([]Series, error) {
	t.Helper()
	host, err := NewHost(ownAlgorithm(step), &bowls{shape: Box(2, 2, 0, 1)}, HostConfig{Population: 10, Evaluations: budget})
	if err != nil {
		t.Fatal(err)
	}
	err = stepToEnd(host)
	return host.Logs(), err
}

func TestTheLastValueOfAGenerationCounts(t *testing.T) {
	calls := 0.0
	got, err := logsOf(t, 25, func(run *Run) (members []*Solution, err error) {
		_ = run.Log("before", float64(run.Evaluations()))
		for range 2 {
			_ = run.Log("between", float64(run.Evaluations()))
			batch, _ := run.Evaluate(run.Sample(5)...)
			members, calls = append(members, batch...), calls+1
			_ = run.Log("after", calls)
		}
		return members, nil
	})
	want := []Series{
		{"before", []LogPoint{{0, 0}, {10, 10}, {20, 20}}},
		{"between", []LogPoint{{0, 0}, {10, 10}, {20, 20}, {25, 25}}},
		{"after", []LogPoint{{10, 2}, {20, 4}, {25, 6}}},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestALongSeriesIsThinnedEvenly(t *testing.T) {
	for generations, stride := range map[int]int{5000: 1, 5001: 2, 5002: 2, 9999: 2, 10_000: 4, 10_001: 4, 23_456: 8} {
		got, err := logsOf(t, generations, func(run *Run) ([]*Solution, error) {
			members, _ := run.Evaluate(run.Sample(1)...)
			return members, run.Log("n", -float64(run.Evaluations()))
		})
		var want []LogPoint
		for n := 1; n < generations; n += stride {
			want = append(want, LogPoint{n, -float64(n)})
		}
		if want = append(want, LogPoint{generations, -float64(generations)}); err != nil || !slices.Equal(got[0].Points, want) {
			t.Errorf("%d generations: got %d points, want %d; %v", generations, len(got[0].Points), len(want), err)
		}
	}
}

func TestANamePastTheLimitsFailsTheRun(t *testing.T) {
	var many []string
	for n := range maxLogNames + 1 {
		many = append(many, fmt.Sprint("σ ", n))
	}
	for _, names := range [][]string{{""}, {" a"}, {"a\nb"}, {"\xff"}, {strings.Repeat("a", 101)}, many} {
		got, err := logsOf(t, 20, func(run *Run) ([]*Solution, error) {
			for _, name := range names {
				_ = run.Log(name, 1)
			}
			return randomSearch(run)
		})
		if last := names[len(names)-1]; err == nil || !strings.Contains(err.Error(), fmt.Sprintf("%q", last)) || len(got) != len(names)-1 {
			t.Errorf("%q: got %d series and %v", last, len(got), err)
		}
	}
}

func TestAHostForgetsTheLogOfItsLastRun(t *testing.T) {
	var host Host
	for _, name := range []string{"first", "second", ""} {
		algorithm := ownAlgorithm(randomSearch)
		start := algorithm.New
		algorithm.New = func(run *Run) (Strategy, error) {
			_ = run.Log(name, 1)
			return start(run)
		}
		err := host.Reset(algorithm, &bowls{shape: Box(2, 2, 0, 1)}, HostConfig{Population: 10, Evaluations: 20})
		if name == "" {
			if err == nil {
				t.Error("a bad name passed in New")
			}
		} else if err != nil || stepToEnd(&host) != nil || !reflect.DeepEqual(host.Logs(), []Series{{name, []LogPoint{{0, 1}}}}) {
			t.Errorf("got %v, %v", host.Logs(), err)
		}
	}
}
