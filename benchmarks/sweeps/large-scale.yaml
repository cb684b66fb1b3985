# Does the move operator help on LSMOP, whose optima are not in a corner?
#
# The suite is that of Cheng, Jin, Olhofer and Sendhoff (2017).
name: large-scale
runs: 21
indicators: [igd_plus]
scoreEvery: 5

variants:
  - type1-2
  - type2-2
  - type3-2
  - moead-de
  - moead

problems:
  - {name: lsmop1-9, objectives: 3, dimensions: 300, population: 91, evaluations: 15000}
