name: data
runs: 12
scoreEvery: 2000
variants: [type1-2, moead]
problems:
  - {name: dtlz2, dimensions: 500, population: 15, evaluations: 100000}
