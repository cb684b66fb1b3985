name: results
runs: 3
indicators: [hv]
variants: [type3-2, nsga2, {algorithm: scatter, version: "1", parameters: {batch: 10}}]
problems:
  - {name: zdt1, dimensions: 4, population: 10, evaluations: 30}
  - {name: dtlz2, objectives: 7, dimensions: 8, population: 7, evaluations: 30}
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
