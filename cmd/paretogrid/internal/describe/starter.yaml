# A sweep: every variant runs on every problem. Only variants and problems are required.
#
#   paretogrid plan sweep.yaml                checks this file
#   paretogrid run sweep.yaml --out results   runs it, and later only what you have added
#   paretogrid list                           names the problems, variants and settings

name: my-sweep
runs: 31                      # of each variant on each problem
seed: 1
paired: false                 # true gives all variants the same seed for a run
baseline: moead               # the variant that the others are tested against
indicators: [igd_plus, igd]   # and hv
scoreEvery: 1                 # generations, or "final"

defaults:                     # settings for every variant
  scalarizer: pbi             # pbi, pbi-platemo or tchebycheff

variants:
  - type1-2
  - {name: half-step, base: type3-2, eta: 0.5, alpha: 0.5}
  - {base: type1-1, eta: [0.5, 2]}   # a list makes a variant for each value
  - moead

problems:
  # Each key takes a list too, and makes a row for each value.
  - {name: dtlz1-2, objectives: 3, dimensions: [100, 500], population: 91, evaluations: 10000}
  - {name: mdmp, dimensions: 100, population: 120, evaluations: 12000}
  # A problem of your own, for: run ... --problem "truss=python3 truss.py"
  # - {name: truss, version: "1", objectives: 2, dimensions: 10, bounds: [0, 1], front: front.csv}
