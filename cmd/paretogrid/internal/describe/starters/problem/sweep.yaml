name: my-problem
runs: 11

variants:
  - nsga2
  - {name: moead, normalise: true}   # since the objectives have different units

problems:
  # With no known front, the runs are scored against each other. Add front: FILE if you have one.
  - name: my-problem
    objectives: 2
    objectiveNames: [metal (cm²), volume (cm³)]
    maximise: [2]
    constraints: 1
    bounds: [[1, 10], [1, 30]]       # the radius and the height, in cm
    population: 40
    evaluations: 2000
