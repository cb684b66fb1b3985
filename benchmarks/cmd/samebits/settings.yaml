# Every kind of setting, at sizes that leave the kernels a tail. Two runs give the statistics something to test.
name: same-bits-settings
runs: 2
indicators: [igd_plus, igd, hv]
scoreEvery: 4
variants:
  - {name: type2-2, scalarizer: pbi-platemo, mutationIndex: 7.5}
  - {name: type3-1, scalarizer: tchebycheff, crossoverIndex: 2.5, crossoverProbability: 0.9}
  - {name: type3-2, decay: 0.7, randomness: 0.5}
  - {name: moead-de, deRate: 0.8}
  - {name: normalised, base: type2-2, normalise: true, record: drawn}
  - {name: normalised-tchebycheff, base: moead-de, normalise: true}
  - {name: lsmof, references: 3, weightVectors: 5}
problems:
  - {name: mdmp, dimensions: 1100, population: 20, evaluations: 200}
  - {name: dtlz2, objectives: [3, 5], dimensions: 45, population: 15, evaluations: 200}
  - {name: mw3, dimensions: 4, population: 15, evaluations: 600}
