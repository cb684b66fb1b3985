package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/display"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

// labelInstances names each instance by its problem, its dimension, and the
// sizes that tell it from the problem's other instances.
func labelInstances(instances []Instance) {
	const dimension = 1
	// A size is shown if it varies among instances that agree on the sizes before it.
	first, varies := map[identity]int{}, map[identity]bool{}
	prefix := func(shape Shape, field int) identity {
		id := identityOf(shape)
		clear(id.sizes[field:])
		id.sizes[field] = -1
		return id
	}
	for _, instance := range instances {
		for field, size := range instance.Sizes() {
			id := prefix(instance.Shape, field)
			if known, ok := first[id]; !ok {
				first[id] = size
			} else if known != size {
				varies[id] = true
			}
		}
	}
	for i := range instances {
		instance := &instances[i]
		instance.Label = instance.Problem
		for field, size := range instance.Sizes() {
			if size != 0 && (field == dimension || varies[prefix(instance.Shape, field)]) {
				instance.Label += fmt.Sprintf(" %s=%d", sizeSymbols[field], size)
			}
		}
	}
}

// groupInstances takes a problem's name without its final number as its family.
func groupInstances(instances []Instance) (groups []Group) {
	const mostGroups = 8
	index := map[string]int{}
	for i, instance := range instances {
		family := strings.TrimRight(display.PlainProblem(instance.Problem), "0123456789-_. ")
		if family == "" {
			family = "problems"
		}
		at, ok := index[spelling.Fold(family)]
		if !ok {
			at = len(groups)
			index[spelling.Fold(family)] = at
			groups = append(groups, Group{Name: family})
		}
		groups[at].Instances = append(groups[at].Instances, i)
	}
	for _, group := range groups {
		orderBySize(group.Instances, instances)
	}
	if len(groups) > mostGroups {
		all := Group{Name: "all problems"}
		for _, group := range groups {
			all.Instances = append(all.Instances, group.Instances...)
		}
		return []Group{all}
	}
	return groups
}

// orderBySize keeps the problems in their order, and puts each one's smaller instances first.
func orderBySize(members []int, instances []Instance) {
	first := map[string]int{}
	for _, i := range slices.Backward(members) {
		first[instances[i].Problem] = i
	}
	slices.SortFunc(members, func(i, j int) int {
		a, b := instances[i].Sizes(), instances[j].Sizes()
		return cmp.Or(cmp.Compare(first[instances[i].Problem], first[instances[j].Problem]), slices.Compare(a[:], b[:]))
	})
}
