# Every problem with its front, at its usual size and at another.
runs: 1
indicators: [igd_plus, igd, hv]
scoreEvery: 3
variants: [type3-2]
problems:
  - {name: mdmp-2d, population: 20, evaluations: 200}
  - {name: mdmp, population: 20, evaluations: 200}
  - {name: dtlz1-7, population: 15, evaluations: 150}
  - {name: dtlz1-7, objectives: 2, dimensions: 70, population: 15, evaluations: 150}
  - {name: zdt1-4, population: 10, evaluations: 100}
  - {name: zdt6, population: 10, evaluations: 100}
  - {name: wfg1-9, population: 15, evaluations: 150}
  - {name: wfg1-9, objectives: 2, dimensions: 45, population: 15, evaluations: 150}
  - {name: lsmop1-9, population: 15, evaluations: 150}
  - {name: lsmop1-9, objectives: 2, dimensions: 500, population: 15, evaluations: 150}
