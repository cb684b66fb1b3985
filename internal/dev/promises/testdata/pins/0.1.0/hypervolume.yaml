# The hypervolume: exact, estimated, normalised and not.
runs: 1
indicators: [hv]
variants: [moead]
problems:
  - {name: dtlz2, objectives: 2, population: 20, evaluations: 600, hypervolume: {normalise: false, reference: [2, 3]}}
  - {name: dtlz2, objectives: 3, population: 28, evaluations: 600, hypervolume: {ideal: 0, nadir: [1, 2, 3], reference: 1.5}}
  - {name: dtlz2, objectives: 4, population: 35, evaluations: 1000}
  - {name: dtlz2, objectives: 5, population: 35, evaluations: 1000, hypervolume: {samples: 20000}}
  - {name: dtlz2, objectives: 8, population: 36, evaluations: 500}
