runs: 2
variants:
  - nsga2
  - {base: nsga2, crossoverIndex: 15, population: 21}
  - {base: moead, population: 21}
problems:
  - {name: dtlz2, population: 15, evaluations: 300}
