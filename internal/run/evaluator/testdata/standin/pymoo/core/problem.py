"""As much of pymoo's Problem as the helper uses."""


class Problem:
    def __init__(self, **sizes):
        vars(self).update(sizes)

    def has_constraints(self):
        return self.n_ieq_constr > 0
