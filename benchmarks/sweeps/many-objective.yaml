# For a paper on many objectives: eight rivals on MaF, with 3 to 15.
#
# Add your algorithm as a variant, and name it as the baseline. The populations are the weight
# lattices of NSGA-III's paper (Deb and Jain, 2014), and each has 300 generations.
# MaF4 and MaF5 are badly scaled on purpose, so expect moead and rvea to do badly on them.
#
# Its 18,600 runs take about 100 minutes of CPU. That is scaled by evaluations from a sample on a
# processor with AVX-512: one run on MaF1, MaF5 and MaF12 at each size, with a tenth of the budget.
name: many-objective
runs: 31
baseline: nsga3
indicators: [igd_plus, hv]
scoreEvery: 30

variants:
  - moead
  - rvea
  - ibea
  - theta-dea
  - vaea
  - ar-moea
  - age-moea2
  - nsga3

problems:
  - {name: maf1-15, objectives: 3, population: 91, evaluations: 27300}
  - {name: maf1-15, objectives: 5, population: 210, evaluations: 63000}
  - {name: maf1-15, objectives: 8, population: 156, evaluations: 46800}
  - {name: maf1-15, objectives: 10, population: 275, evaluations: 82500}
  - {name: maf1-15, objectives: 15, population: 135, evaluations: 40500}
