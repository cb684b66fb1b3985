"""A user's script, with a second module and no __main__ guard."""

import numpy as np

import helper
import paretogrid


def search(run):
    rng = np.random.default_rng(run.seed)
    x = run.evaluate(rng.uniform(run.lower, run.upper, (run.population, run.dimension))).x
    while not run.done:
        x = run.evaluate((helper.step(rng, x) * run.parameters["pull"]).clip(run.lower, run.upper)).x
        run.log(first=x[0, 0])
        run.report(x)


def beam(x):
    return [x[0], -(1 + x[1]) * (1 - x[0])], [x[2] - 0.8]


sizes = {"population": 10, "evaluations": 100}
problem = paretogrid.Problem(beam, objectives=2, bounds=[(0, 1)] * 3, constraints=1, maximise=[2],
                             front=[(0, -1), (1, 0)], **sizes)
paretogrid.solve("nsga2", problem)
helper.SIGMA *= 2
results = paretogrid.compare(["nsga2", {"algorithm": search, "parameters": {"pull": [0.5, 1]}}],
                             [problem, {"name": "zdt1", **sizes}], runs=4, slots=2)
for name, variant in [("nsga2", "nsga2"), ("search pull=0.5", {"algorithm": search, "parameters": {"pull": 0.5}})]:
    for entry in problem, {"name": "zdt1", **sizes}:
        one = paretogrid.solve(variant, entry, run=2)
        run = f"variant == '{name}' and problem == '{getattr(entry, 'name', 'zdt1')}' and run == 2"
        stored = results.runs.query(run).iloc[0]
        assert (one.seed, one.scores) == (stored.seed, {"igd_plus": stored.igd_plus, "igd": stored.igd})
        assert one.trace.values.tolist() == results.traces.query(run)[["spent", "igd_plus", "igd"]].values.tolist()
        assert one.f.tolist() == results.solutions.query(run)[["f1", "f2"]].values.tolist()
        assert one.x[:, 2].tolist() == results.solutions.query(run).x3.tolist()
        assert one.log.get("first", one.log.index).tolist() == results.logs.query(run).value.tolist()
assert len(one.log) == 9
assert results.runs.groupby("variant").pull.max().dropna().to_dict() == {"search pull=0.5": 0.5, "search pull=1": 1}
