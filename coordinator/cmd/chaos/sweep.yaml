# Short runs go out in batches; the last problem's stream a long trace in parts.
name: chaos
variants: [type1-2, moead]
problems:
  - {name: dtlz1-4, objectives: 3, dimensions: [50, 100, 200], population: 91, evaluations: 2000}
  - {name: mdmp-2d, population: 56, evaluations: 560}
  - {name: dtlz2, objectives: 2, dimensions: 1000, population: 20, evaluations: 80000}
