"""One of pymoo's algorithms, chosen by a parameter."""

from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.util.ref_dirs import get_reference_directions

import paretogrid


def make(run):
    directions = get_reference_directions("uniform", run.objectives, n_points=run.population)
    return {
        "nsga2": lambda: NSGA2(pop_size=run.population),
        "nsga3": lambda: NSGA3(directions),
        "moead": lambda: MOEAD(directions, n_neighbors=5),
        "sms-emoa": lambda: SMSEMOA(pop_size=run.population),
    }[run.parameters["kind"]]()


paretogrid.serve_pymoo_algorithm(make, name="pymoo", version="1")
