# SMS-EMOA with the farther reference point, MOEA/D with Tchebycheff, and random search.
runs: 2
scoreEvery: 5
indicators: [igd_plus]
variants: [sms-emoa, moead-tch, random]
problems:
  - {name: zdt1, dimensions: 19, population: 30, evaluations: 700}
  - {name: mw3, dimensions: 4, population: 20, evaluations: 600}
  - {name: minus-dtlz2, objectives: 3, population: 28, evaluations: 1000}
  - {name: dtlz2, objectives: 5, population: 15, evaluations: 300}
  - {name: dtlz2, objectives: 7, population: 14, evaluations: 300}
