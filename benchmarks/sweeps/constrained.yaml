# For a paper on constraints: five rivals on MW, C-DTLZ, LIR-CMOP and DAS-CMOP.
#
# Add your algorithm as a variant, and name it as the baseline. The population is 100, or 91
# with three objectives. Only feasible solutions are scored, and some runs find none.
#
# Its 6,355 runs take about 35 minutes of CPU. That is scaled by evaluations from a sample on a
# processor with AVX-512: one run on MW3, MW8, LIR-CMOP5 and DAS-CMOP8, with a fifth of the budget.
name: constrained
runs: 31
baseline: ccmo
indicators: [igd_plus, hv]
scoreEvery: 30

variants:
  - nsga2
  - gde3
  - c-taea
  - pps
  - ccmo

problems:
  - {name: [mw1-14, c1-dtlz1, c1-dtlz3, c2-dtlz2, c3-dtlz4], evaluations: 60000}
  - {name: [lircmop1-14, dascmop1-9], evaluations: 300000}
