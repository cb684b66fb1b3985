name: my-algorithm
runs: 11
baseline: mine                # the variant that the others are tested against

variants:
  - nsga2
  - moead
  # A list of values, such as scale: [0.5, 0.9], makes a variant for each.
  - {name: mine, algorithm: my-algorithm, parameters: {scale: 0.5}}

problems:
  - {name: zdt1, population: 50, evaluations: 5000}
  - {name: dtlz2, population: 55, evaluations: 5000}
