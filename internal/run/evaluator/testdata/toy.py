"""Problems for the tests of the Python helper. The argument chooses one."""

import os
import subprocess
import sys
import time
import types

import paretogrid


def echo(x):
    return x[-1], 0


def noisy(x):
    print("@paretogrid 1 7 7")
    os.write(1, b"@paretogrid 1 8 8\n")
    subprocess.run([sys.executable, "-c", "import sys; sys.stdin.read(); print('@paretogrid 1 9 9')"])
    return echo(x)


def divides(x):
    return 1 / x[0], 0


def descend(depth, end):
    return ascend(depth - 1, end) if depth else end()


def ascend(depth, end):
    return descend(depth, end)


def deep(x):
    try:
        return descend(10, lambda: time.sleep(600) if x[0] else {}["mesh"])
    except KeyError as error:
        raise ValueError("no solution") from error


def nested(x):
    import numpy

    class Strict(numpy.ndarray):
        """As all arrays are since NumPy 2.4."""

        def __float__(self):
            raise TypeError("only 0-dimensional arrays can be converted to Python scalars")

    return [[numpy.array([x[0]]).view(Strict), numpy.matrix([[7]]).view(Strict)]]


def constrained(x):
    if x[0] == 1:
        sys.exit("no licence")
    return ([1 / x[0], x[1]], [-x[0]]) if x[1] else (1 / x[0], x[1], -x[0])


class Plain:
    """Has pymoo's attributes, and an evaluate that takes only a matrix."""

    n_var, n_obj, n_ieq_constr, n_eq_constr, vtype = 2, 2, 0, 0, None

    def __init__(self, **changes):
        import numpy
        self.xl, self.xu = numpy.zeros(2), numpy.ones(2)
        vars(self).update(changes)

    def evaluate(self, X):
        F = X[:, ::-1] * 2
        return (F, X[:, :1] - 0.5) if self.n_ieq_constr or hasattr(self, "n_constr") else F


class PymooStyle(Plain):
    """Has the calling convention of pymoo 0.6's Problem."""

    def evaluate(self, X, return_values_of=("F",), return_as_dictionary=False):
        import numpy
        if hasattr(self, "vars"):
            X = numpy.array([[x["width"], x["height"]] for x in X])
        out = {"F": X[:, ::-1] * 2, "G": X[:, :1] - 0.5, "H": X[:, :1] - X[:, 1:]}
        out = {part: out[part] for part in return_values_of}
        if hasattr(self, "as_objective"):
            out["F"][:, 1], out["F"][:, :1] = out["F"][:, 0], out.pop("G").clip(0)
            del out["H"]
        return out if return_as_dictionary else out["F"]


def named_variables(kind):
    return PymooStyle(
        vars={"width": types.SimpleNamespace(vtype=float), "height": types.SimpleNamespace(vtype=kind)},
        xl={"width": 0, "height": None}, xu={"width": 0.5, "height": 1})


def float32_bounds():
    import numpy
    return PymooStyle(xl=numpy.float32([0.1, 0.1]).astype(float), xu=numpy.float32([0.7, 0.7]))


identity = {"name": "toy", "version": "1.0 beta"}
pymoo_problems = {
    "pymoo": Plain,
    "inequality": lambda: Plain(n_ieq_constr=1),
    "old-constraints": lambda: Plain(n_constr=1),
    "integers": lambda: Plain(vtype=int),
    "both-kinds": lambda: PymooStyle(n_ieq_constr=1, n_eq_constr=1, n_constr=2),
    "as-objective": lambda: PymooStyle(as_objective=True),
    "real-vars": lambda: named_variables(float),
    "mixed-vars": lambda: named_variables(int),
    "float32": float32_bounds,
}
print("loading", end="")
if sys.argv[1] == "cannot-start":
    deep([0])
if sys.argv[1] in pymoo_problems:
    paretogrid.serve_pymoo(pymoo_problems[sys.argv[1]](), **identity)
else:
    paretogrid.serve(globals()[sys.argv[1]], constraints=int(sys.argv[1] == "constrained"), **identity)
