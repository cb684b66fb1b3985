# The paper's study, with the three settings that its tables depend on.
#
# Chen, Pang and Ishibuchi, "New Solution Creation Operator in MOEA/D for Faster
# Convergence", section 3. None of them is in the paper's text; the sweep
# paper-as-written goes without them.
name: paper
runs: 31
baseline: moead
indicators: [igd_plus, igd]
# Figs. 5, 7 and 8 plot the mean of each generation.
curves: [evaluations, generations]

defaults:
  # The first setting. The paper used PlatEMO, whose PBI is undefined at the
  # ideal point, so a child that is best in every objective is thrown away.
  scalarizer: pbi-platemo
  # The second setting. The published columns with memory behave as if a solution's
  # own move were recorded only when it makes a candidate. That is inferred from
  # their numbers alone.
  record: drawn

variants:
  - type1-1
  - type1-2
  - type1-2*
  # The third setting. The published type 2 columns behave as if they had no
  # neighbourhood term. That too is inferred from their numbers alone.
  - {name: type2-1, etaShared: 0}
  - {name: type2-2, etaShared: 0, alphaShared: 0}
  - type3-1
  - type3-2
  - moead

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
