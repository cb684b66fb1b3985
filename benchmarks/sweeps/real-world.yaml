# For a paper on engineering design: seven rivals on RE and CRE.
#
# Add your algorithm as a variant, and name it as the baseline. Each population has 100 generations.
# The objectives are in very different units, so the indicator is the normalised hypervolume,
# and these rivals are ones to which units matter little.
#
# Its 4,991 runs take about a minute of CPU. That is scaled from a sample on a processor with
# AVX-512: one run of each variant on each problem.
name: real-world
runs: 31
baseline: nsga2
indicators: [hv]
scoreEvery: 10

variants:
  - {name: moead-normalised, base: moead-tch, normalise: true}
  - ibea
  - gde3
  - smpso
  - vaea
  - age-moea2
  - nsga2

problems:
  - {name: [re21-25, cre21-25], population: 100, evaluations: 10000}
  - {name: [re31-37, cre31, cre32], population: 105, evaluations: 10500}
  - {name: [re41, re42], population: 120, evaluations: 12000}
  - {name: [re61, cre51], population: 126, evaluations: 12600}
