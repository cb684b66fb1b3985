# How much do eta, alpha and the chance of a candidate matter?
#
# The paper sets eta = alpha = 1, and leaves other values open. An entry with two
# lists gets a heat map in the report.
name: sensitivity
runs: 31
indicators: [igd_plus]
scoreEvery: final

variants:
  # Type 3 adds the population's moves with weights of their own, which stay as
  # the paper has them.
  - {name: type1-2, eta: [0.25, 0.5, 1, 2, 4], alpha: [0, 0.5, 1, 2]}
  - {name: type3-2, eta: [0.25, 0.5, 1, 2, 4], alpha: [0, 0.5, 1, 2]}
  # The paper has 0.5 for type 1, and about 0.05 here for type 3.
  - {name: own, base: type1-2, probability: [0.05, 0.1, 0.25, 0.5, 1]}
  - {name: shared, base: type3-2, probability: [0.02, 0.05, 0.1, 0.25, 0.5, 1]}
  - moead

problems:
  - {name: mdmp, dimensions: 100, population: 120, evaluations: 12000}
  - {name: [dtlz1, dtlz2], objectives: 3, dimensions: 500, population: 91, evaluations: 10000}
