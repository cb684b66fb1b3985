name: results
runs: 4
indicators: [igd_plus, igd, hv]
variants: [type3-2, {base: moead-de, deRate: 0.5}]
problems:
  - {name: zdt1, population: 10, evaluations: 60}
  - {name: dtlz2, objectives: 5, population: 15, evaluations: 75}
