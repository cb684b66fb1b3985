name: study
runs: 12
variants: [type1-2, type3-2, moead]
problems:
  - {name: dtlz2, objectives: 3, dimensions: [1000], population: 91, evaluations: 500000}
  - {name: mdmp, dimensions: [1000], population: 120, evaluations: 500000}
scoreEvery: 50
