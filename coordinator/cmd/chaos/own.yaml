# The runs of an outside program, for the faults that concern one.
name: own
variants: [moead]
indicators: [hv]
problems:
  - {name: toy, version: "1", objectives: 2, dimensions: 2, bounds: [0, 1], population: 4, evaluations: 12, onFailure: reject, hypervolume: {reference: [2, 2]}}
