name: data
runs: 3
indicators: [hv]
variants: [moead, {algorithm: scatter, version: "1", parameters: {batch: 10}}]
problems:
  - {name: dtlz2, objectives: 8, dimensions: 9, population: 8, evaluations: 30}
  - name: tank
    version: "1"
    objectives: 2
    maximise: [2]
    constraints: 1
    onFailure: reject
    bounds: [[0.1, 2], [0.5, 4], [0.1, 1]]
    population: 10
    evaluations: 40
    hypervolume: {reference: [12, 0]}
