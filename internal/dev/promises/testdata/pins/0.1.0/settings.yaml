# Every variant, and every setting and choice away from its default, on each path that it takes.
runs: 2
variants:
  - moead
  - type1-1
  - type1-2
  - type1-2*
  - type2-1
  - type2-2
  - type3-1
  - type3-2
  - moead-de
  - {base: moead, scalarizer: [pbi, pbi-platemo, tchebycheff], matingProbability: [0.7, 1], replacementLimit: [0, 1]}
  - {base: moead, theta: 2.5}
  - {base: moead, neighbours: [2, 9, 28]}
  - {base: moead, operator: [sbx, de], mutationIndex: 7}
  - {base: moead, crossoverIndex: [0, 2.5, 30]}
  - {base: moead, crossoverProbability: [0, 0.6]}
  - {base: moead, mutationProbability: [0, 0.2, 1]}
  - {base: moead-de, deScale: 0.8}
  - {base: moead-de, deRate: [0, 0.4]}
  - {base: moead, scope: [none, self, neighbourhood, population], memory: [none, improved, previous]}
  - {base: type1-2, eta: 0.4}
  - {base: type1-2, alpha: 0.4}
  - {base: type2-2, etaShared: [0, 0.1]}
  - {base: type3-2, alphaShared: [0, 0.1]}
  - {base: type2-2, probability: [0.3, 1]}
  - {base: type1-2, scope: [self, neighbourhood, population], decay: 1.5}
  - {base: type1-2, scope: [self, population], memory: [none, improved], randomness: 0.5}
problems:
  - {name: dtlz1, dimensions: 37, population: 28, evaluations: 700}
  - {name: mdmp, dimensions: 10, population: 35, evaluations: 700}
