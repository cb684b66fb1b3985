name: beam
runs: 11
indicators: [hv]
variants: [moead, type1-2]
problems:
  - name: beam
    version: "1"
    objectives: 2
    dimensions: 20
    bounds: [0.5, 2]
    population: 30
    evaluations: 1500
    hypervolume: {reference: [2, 8]}
