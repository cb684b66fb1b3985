package main

import (
	"fmt"
	"slices"
	"strings"
)

// referenceSettings are those with which a reference's runs differ from our defaults.
var referenceSettings = map[string]string{"smpso": "constriction: positive"}

// sweepsOfCells returns a sweep for each variant of some reference runs, with the instances that it has there.
func sweepsOfCells(reference []record) (sweeps []string) {
	var variants []string
	instances := map[string][]string{}
	for _, r := range reference {
		variant := r["variant"]
		instance := fmt.Sprintf("{name: %s, objectives: %s, dimensions: %s, population: %s, evaluations: %s}",
			r["problem"], r["objectives"], r["dimension"], r["population"], r["evaluations"])
		if instances[variant] == nil {
			variants = append(variants, variant)
		}
		if !slices.Contains(instances[variant], instance) {
			instances[variant] = append(instances[variant], instance)
		}
	}
	for _, variant := range variants {
		sweeps = append(sweeps, fmt.Sprintf("{name: %[1]s, runs: 45, scoreEvery: final, defaults: {%[2]s}, variants: [%[1]s], problems: [%[3]s]}",
			variant, referenceSettings[variant], strings.Join(instances[variant], ", ")))
	}
	return sweeps
}
