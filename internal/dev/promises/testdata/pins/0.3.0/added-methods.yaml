runs: 2
indicators: [igd_plus]
scoreEvery: 4
problems:
  - {name: zdt1, dimensions: 37, population: 20, evaluations: 600}
  - {name: dtlz2, objectives: 5, population: 15, evaluations: 300}
  - {name: mw3, dimensions: 4, population: 20, evaluations: 600}
variants:
  - gde3
  - smpso
  - ccmo
  - pps
  - c-taea
  - theta-dea
  - vaea
  - ar-moea
  - age-moea2
  - dgea
  - lerd
  - {base: gde3, deRate: 0.25}
  - {base: gde3, deScaleMin: 0.25}
  - {base: gde3, deScaleMax: 0.5}
  - {base: smpso, constriction: negative}
  - {base: smpso, constriction: positive}
  - {base: smpso, mutationShare: 0.075}
  - {base: pps, stallWindow: 10}
  - {base: pps, stallThreshold: 0.05}
  - {base: pps, relaxUntil: 0.45}
  - {base: pps, feasibleShare: 0.475}
  - {base: pps, relaxDecay: 0.025}
  - {base: pps, relaxPower: 1}
  - {base: pps, neighbours: 3}
  - {base: pps, matingProbability: 0.45}
  - {base: pps, replacementLimit: 1}
  - {base: pps, deScale: 0.25}
  - {base: pps, deRate: 0.5}
  - {base: c-taea, mutationShare: 0.45}
  - {base: theta-dea, theta: 2.5}
  - {base: dgea, directions: 5}
  - {base: dgea, archive: rvea}
  - {base: dgea, archive: nsga2}
  - {base: dgea, archive: ibea}
  - {base: dgea, archive: spea2}
  - {base: dgea, zeroDirection: stay}
  - {base: dgea, zeroDirection: upper}
  - {base: lerd, masks: 5}
  - {base: lerd, samples: 1}
  - {base: lerd, maskGenerations: 10}
