name: truss
runs: 11
variants:
  - {name: moead, base: moead, normalise: true}
  - nsga2
problems:
  - name: truss
    objectives: 2
    objectiveNames: [mass (kg), stiffness (N/m)]
    maximise: [2]
    constraints: 2
    onFailure: reject
    bounds: [[0.1, 1.5], [0.03, 0.12], [0.002, 0.008]]  # rise, diameter and wall, in metres
    population: 40
    evaluations: 2000
