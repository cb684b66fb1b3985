name: toy
runs: 4
indicators: [hv]
variants: [moead, {name: guess, algorithm: guess, version: "1"}]
problems:
  - {name: toy, version: "1", objectives: 2, dimensions: 2, bounds: [0, 1], population: 10, evaluations: 100, hypervolume: {reference: [2, 2]}}
