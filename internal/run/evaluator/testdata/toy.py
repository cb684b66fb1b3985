"""Problems for the tests of the Python helper. The argument chooses one."""

import os
import subprocess
import sys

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


class PymooStyle:
    """Has the attributes and the calling convention of pymoo 0.6's Problem."""

    n_var, n_obj, n_ieq_constr, n_eq_constr, vtype = 2, 2, 0, 0, None

    def __init__(self, **changes):
        import numpy
        self.xl, self.xu = numpy.zeros(2), numpy.ones(2)
        vars(self).update(changes)

    def evaluate(self, X):
        return X[:, ::-1] * 2


identity = {"name": "toy", "version": "1.0 beta"}
pymoo_changes = {
    "pymoo": {},
    "inequality": {"n_ieq_constr": 1},
    "equality": {"n_eq_constr": 1},
    "old-constraints": {"n_constr": 1},
    "integers": {"vtype": int},
}
print("loading", end="")
if sys.argv[1] in pymoo_changes:
    paretogrid.serve_pymoo(PymooStyle(**pymoo_changes[sys.argv[1]]), **identity)
else:
    paretogrid.serve(globals()[sys.argv[1]], **identity)
