# The settings normalise and record, on each path that they take.
runs: 2
variants:
  - {base: moead, normalise: [false, true], scalarizer: [pbi, pbi-platemo, tchebycheff]}
  - {base: type3-2, normalise: true}
  - {base: type1-2, scope: [self, neighbourhood, population], memory: [improved, previous], record: [always, drawn]}
problems:
  - {name: wfg4, dimensions: 12, population: 28, evaluations: 700}
