// Package phrase gathers names and numbers, and writes them as a sentence has them.
package phrase

import (
	"slices"
	"strconv"
	"strings"
)

// Count writes a number with its noun: "1 run", "3,224 runs".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}

// Number writes a whole number with commas: "3,224".
func Number(n int) string {
	text := strconv.Itoa(n)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// List writes "a, b and c", and only counts the items past the first few.
func List(items []string) string {
	const most = 10
	if len(items) > most+1 {
		items = append(slices.Clone(items[:most]), Number(len(items)-most)+" more")
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Distinct keeps the first of each item.
func Distinct[T comparable](items []T) []T {
	seen := map[T]bool{}
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool {
		repeated := seen[item]
		seen[item] = true
		return repeated
	})
}

// AppendNew appends an item that is not there yet.
func AppendNew[T comparable](items []T, item T) []T {
	if slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}

// Grouping gathers members under the description that they share.
type Grouping[T any] struct {
	Descriptions []string
	Members      map[string][]T
}

// Add puts a member under its description.
func (g *Grouping[T]) Add(description string, member T) {
	if g.Members == nil {
		g.Members = map[string][]T{}
	}
	if g.Members[description] == nil {
		g.Descriptions = append(g.Descriptions, description)
	}
	g.Members[description] = append(g.Members[description], member)
}
