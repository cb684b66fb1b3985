# Every rival and each of its settings, with and without constraints, and with exact and estimated hypervolumes.
runs: 2
scoreEvery: 5
indicators: [igd_plus]
variants:
  - nsga2
  - nsga3
  - spea2
  - ibea
  - rvea
  - sms-emoa
  - lmocso
  - lsmof
  - {base: nsga3, crossoverProbability: 0.6}
  - {base: spea2, mutationIndex: 7, mutationProbability: 0.3}
  - {base: ibea, kappa: 0.5}
  - {base: rvea, penaltyRate: 0.5, adaptEvery: 0.3}
  - {base: lsmof, references: 2, weightVectors: 5, switchAt: 0.4}
problems:
  - {name: zdt1, dimensions: 19, population: 20, evaluations: 700}
  - {name: dtlz2, objectives: 3, population: 28, evaluations: 1500}
  - {name: mw1, population: 20, evaluations: 1500}
  - {name: dtlz2, objectives: 5, population: 15, evaluations: 300}
  - {name: dtlz2, objectives: 7, population: 14, evaluations: 300}
