# How do the move-operator variants stand against six general algorithms, and four for many variables?
#
# All have the same evaluations, on smaller sizes of the paper's problems and on LSMOP. The variants
# follow the paper's text, and the rivals have their defaults. DGEA also runs with PlatEMO's
# handling of a direction of length 0, which changes its results.
name: rivals
runs: 15
baseline: type3-2
indicators: [igd_plus]
scoreEvery: 10

variants:
  - nsga2
  - nsga3
  - spea2
  - ibea
  - rvea
  - {name: sms-emoa, referenceFactor: 1.1}
  - lmocso
  - lsmof
  - dgea
  - {base: dgea, zeroDirection: upper}
  - lerd
  - moead
  - type1-2
  - type2-2
  - type3-2

problems:
  - {name: mdmp-2d, population: 56, evaluations: 560}
  - {name: mdmp, dimensions: 10, population: 120, evaluations: 6000}
  - {name: mdmp, dimensions: 100, population: 120, evaluations: 12000}
  - {name: dtlz1-4, objectives: 3, dimensions: 500, population: 91, evaluations: 10000}
  - {name: lsmop1-9, objectives: 3, dimensions: 300, population: 91, evaluations: 15000}
