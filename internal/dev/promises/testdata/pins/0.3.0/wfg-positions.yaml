runs: 2
indicators: [igd_plus]
scoreEvery: final
variants: [moead]
problems:
  - {name: wfg1-9, parameters: {k: 6}, dimensions: 38, population: 15, evaluations: 100}
