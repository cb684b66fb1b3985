# The paper's study, with the method exactly as its text gives it.
#
# Chen, Pang and Ishibuchi, "New Solution Creation Operator in MOEA/D for Faster
# Convergence", section 3. The sweep paper adds the three settings that the
# published tables depend on.
name: paper-as-written
runs: 31
baseline: moead
indicators: [igd_plus, igd]

variants: [type1-1, type1-2, type1-2*, type2-1, type2-2, type3-1, type3-2, moead]

problems:
  # Table 1
  - {name: mdmp-2d, population: 56, evaluations: 560}
  # Table 2
  - {name: mdmp, dimensions: 10, population: 120, evaluations: 6000}
  - {name: mdmp, dimensions: 100, population: 120, evaluations: 12000}
  - {name: mdmp, dimensions: 500, population: 120, evaluations: 60000}
  - {name: mdmp, dimensions: 1000, population: 120, evaluations: 120000}
  # Table 3
  - {name: dtlz1-4, objectives: 3, dimensions: [500, 1000], population: 91, evaluations: 10000}
