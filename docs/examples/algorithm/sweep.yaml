variants:
  - nsga2
  - moead-tch
  - {algorithm: my-de, version: "1"}
baseline: my-de
problems: [zdt1, dtlz2, wfg4]
