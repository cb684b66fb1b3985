# A first look, in seconds: three variants against plain MOEA/D.
name: quick
runs: 11
indicators: [igd_plus]

variants: [type1-1, type1-2, type3-2, moead]

problems:
  - {name: mdmp, dimensions: 100, population: 56, evaluations: 3000}
  - {name: dtlz1-4, objectives: 3, dimensions: 200, population: 91, evaluations: 5000}
