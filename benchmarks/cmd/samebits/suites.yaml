# The other suites, and the hypervolume both exact and estimated.
name: same-bits-suites
runs: 2
indicators: [igd_plus, hv]
scoreEvery: final
variants: [moead, type1-2]
problems:
  - {name: zdt1-4, dimensions: 37, population: 10, evaluations: 100}
  - {name: zdt6, population: 10, evaluations: 100}
  - {name: wfg1-9, objectives: 3, dimensions: 44, population: 15, evaluations: 100}
  - {name: lsmop1-9, objectives: 3, dimensions: 300, population: 15, evaluations: 100}
  - {name: dtlz2, objectives: [4, 5], population: 35, evaluations: 700}
