# The exact hypervolume of 5 and 6 objectives.
runs: 1
indicators: [hv]
variants: [moead]
problems:
  - {name: dtlz2, objectives: 5, population: 35, evaluations: 1000}
  - {name: dtlz2, objectives: 6, population: 56, evaluations: 1500}
