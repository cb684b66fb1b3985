package describe

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func instanceRows(s *v1.Sweep) [][]string {
	rows := [][]string{{"problem", "objectives", "dimension", "population", "evaluations", "front"}}
	for _, instance := range s.Instances {
		name, front := cell.WithParameters(cell.Problem(instance).String(), instance.Parameters), "none"
		if instance.FrontSize > 0 {
			front = counted(int(instance.FrontSize), "point")
		}
		if instance.Pooled {
			front = "pooled runs"
		}
		rows = append(rows, []string{name, fmt.Sprint(instance.Objectives), fmt.Sprint(instance.Dimension),
			fmt.Sprint(instance.Population), fmt.Sprint(instance.Evaluations), front})
		if traits := traitsOf(instance); traits != "" {
			rows[len(rows)-1] = append(rows[len(rows)-1], traits)
		}
	}
	return rows
}

func traitsOf(instance *v1.Instance) string {
	var traits []string
	if instance.Constraints > 0 {
		traits = append(traits, counted(int(instance.Constraints), "constraint"))
	}
	for k, maximised := range instance.Maximise {
		if maximised {
			traits = append(traits, fmt.Sprintf("maximises objective %d", k+1))
		}
	}
	if instance.RejectCrashes {
		traits = append(traits, "rejects failed evaluations and crashes")
	} else if instance.RejectFailures {
		traits = append(traits, "rejects failed evaluations")
	}
	return strings.Join(traits, ", ")
}

func volumeRows(s *v1.Sweep) [][]string {
	var rows [][]string
	for _, instance := range s.Instances {
		volume := instance.Hypervolume
		inUsersSign := func(values []float64) string { return point(sign.Flipped([][]float64{values}, instance.Maximise)[0]) }
		text := "reference " + inUsersSign(volume.Reference) + ", not normalised"
		if len(volume.Ideal) > 0 {
			text = fmt.Sprintf("reference %s, normalised from %s to %s", point(volume.Reference), inUsersSign(volume.Ideal), inUsersSign(volume.Nadir))
		}
		if volume.Platemo {
			text = "PlatEMO's convention, with the nadir " + inUsersSign(volume.Nadir)
		}
		if volume.Samples > 0 {
			text += fmt.Sprintf(", estimated from %d samples", volume.Samples)
		}
		if volume.Samples > 0 && !volume.Corrected {
			text += " (legacy)"
		}
		row := []string{cell.ProblemName(instance), counted(int(instance.Objectives), "objective"), text}
		if len(rows) == 0 || !slices.Equal(row, rows[len(rows)-1]) {
			rows = append(rows, row)
		}
	}
	return rows
}

func point(values []float64) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = strconv.FormatFloat(value, 'g', 6, 64)
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
