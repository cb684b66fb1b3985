# The corrected estimate, with each kind of ray and with few points, and PlatEMO's convention.
runs: 1
indicators: [hv]
scoreEvery: 10
variants: [nsga3]
problems:
  - {name: dtlz2, objectives: 8, population: 36, evaluations: 3000}
  - {name: idtlz2, objectives: 7, population: 84, evaluations: 4000}
  - {name: minus-dtlz2, objectives: 9, population: 45, evaluations: 2000, hypervolume: {samples: 17001}}
  - {name: dtlz2, objectives: 10, population: 10, evaluations: 1000}
  - {name: dtlz7, objectives: 3, population: 28, evaluations: 3000, hypervolume: {convention: platemo}}
  - {name: minus-dtlz1, objectives: 3, population: 28, evaluations: 1000, hypervolume: {convention: platemo}}
