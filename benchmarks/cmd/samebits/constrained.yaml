# Constraints, normalise, and the fronts of MW and the later DTLZ problems. With few variables, short runs become feasible.
name: same-bits-constrained
runs: 1
indicators: [igd_plus, hv]
scoreEvery: 25
variants:
  - moead
  - {name: normalised, base: type3-2, normalise: true}
  - {name: normalised-tchebycheff, base: moead-de, normalise: true}
  - nsga2
problems:
  - {name: mw1-14, dimensions: 4, population: 15, evaluations: 900}
  - {name: [c1-dtlz1, c1-dtlz3, c2-dtlz2, c3-dtlz4], dimensions: 3, population: 15, evaluations: 900}
  - {name: [idtlz1-2, sdtlz1-2, cdtlz2, minus-dtlz1-4], dimensions: 37, population: 15, evaluations: 150}
