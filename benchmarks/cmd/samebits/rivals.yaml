# Every rival: with two objectives, with constraints, and with hypervolumes both exact and estimated.
name: same-bits-rivals
runs: 2
indicators: [igd_plus]
scoreEvery: 8
variants:
  - nsga2
  - nsga3
  - spea2
  - ibea
  - rvea
  - sms-emoa
  - lmocso
  - {name: lsmof, references: 3, weightVectors: 5}
  - {name: normalised, base: type2-2, normalise: true, record: drawn}
problems:
  - {name: zdt1, dimensions: 37, population: 20, evaluations: 600}
  - {name: wfg4, objectives: 3, population: 36, evaluations: 1200}
  - {name: mw1, population: 20, evaluations: 1000}
  - {name: dtlz2, objectives: 5, population: 15, evaluations: 200}
  - {name: dtlz2, objectives: 7, population: 14, evaluations: 150}
