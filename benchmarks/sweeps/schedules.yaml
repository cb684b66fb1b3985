# Do coefficients that decay, or are drawn at random, beat fixed ones?
#
# The paper leaves both open. With decay: 0 and randomness: 0, a variant is the
# paper's. To test the others against it, report with
#   --baseline "type1-2 decay=0 randomness=0"
name: schedules
runs: 31
indicators: [igd_plus]
scoreEvery: final

variants:
  # Coefficients shrink as (1 - share of budget spent)^decay, and each is scaled
  # by a uniform draw from 1 - randomness to 1 + randomness.
  - {name: type1-2, decay: [0, 0.5, 1, 2], randomness: [0, 0.5, 1]}
  - {name: type3-2, decay: [0, 0.5, 1, 2], randomness: [0, 0.5, 1]}
  - moead

problems:
  - {name: mdmp, dimensions: 100, population: 120, evaluations: 12000}
  - {name: [dtlz1, dtlz2], objectives: 3, dimensions: 500, population: 91, evaluations: 10000}
