# MW and the later DTLZ problems with their fronts. Few variables let these short runs become feasible.
runs: 1
indicators: [igd_plus, igd, hv]
scoreEvery: 20
variants: [type3-2]
problems:
  - {name: mw1-14, dimensions: 4, population: 15, evaluations: 1500}
  - {name: [mw4, mw8, mw14], objectives: 2, population: 10, evaluations: 1500}
  - {name: [c1-dtlz1, c1-dtlz3, c2-dtlz2, c3-dtlz4], objectives: [2, 3], dimensions: 3, population: 15, evaluations: 1500}
  - {name: [idtlz1-2, sdtlz1-2, cdtlz2, minus-dtlz1-4], population: 15, evaluations: 150}
  - {name: minus-dtlz1-4, dimensions: 40, population: 15, evaluations: 150}
