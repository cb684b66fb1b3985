name: long
runs: 1
indicators: [hv]
variants: [moead]
problems:
  - {name: toy, version: "1", objectives: 2, dimensions: 2, bounds: [0, 1], population: 10, evaluations: 100, hypervolume: {reference: [2, 2]}}
