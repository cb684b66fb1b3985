# Every variant and kind of setting, at sizes that leave the kernels a tail.
name: same-bits
runs: 2
indicators: [igd_plus, igd]
scoreEvery: 4
variants:
  - moead
  - type1-1
  - type1-2
  - type1-2*
  - type2-1
  - {name: type2-2, scalarizer: pbi-platemo, mutationIndex: 7.5}
  - {name: type3-1, scalarizer: tchebycheff, crossoverIndex: 2.5, crossoverProbability: 0.9}
  - {name: type3-2, decay: 0.7, randomness: 0.5}
  - {name: moead-de, deRate: 0.8}
problems:
  - {name: mdmp-2d, population: 20, evaluations: 200}
  - {name: mdmp, dimensions: 1100, population: 20, evaluations: 200}
  - {name: dtlz1-7, objectives: 3, dimensions: 45, population: 15, evaluations: 150}
