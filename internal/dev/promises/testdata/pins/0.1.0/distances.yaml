# IGD+ and IGD with many objectives, paired seeds, and the last generation alone.
runs: 2
seed: 7
paired: true
scoreEvery: final
variants: [moead, type1-2]
problems:
  - {name: dtlz2, objectives: 5, population: 35, evaluations: 350}
  - {name: dtlz2, objectives: 10, population: 65, evaluations: 400}
