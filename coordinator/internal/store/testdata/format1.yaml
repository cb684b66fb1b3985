# format1.db is the results.db that release 0.1.0 wrote for this sweep, with the
# worker's name changed. Never write it again: later releases must open it as it is.
name: format1
runs: 2
variants: [type1-2, moead]
problems:
  - {name: mdmp-2d, population: 10, evaluations: 30}
