name: bowls
runs: 11
indicators: [hv]
variants:
  - moead
  - {name: blend, base: moead, operator: blend}
  - {name: blend-and-move, base: type1-2, operator: blend}
  - {base: crowded-de, scale: [0.3, 0.5]}
problems:
  - {name: bowls, population: 50, evaluations: 2000, hypervolume: {reference: 20}}
  - {name: zdt1, population: 50, evaluations: 10000}
