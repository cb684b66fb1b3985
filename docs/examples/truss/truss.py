"""Two steel tubes lean against each other over a 4 m gap, and carry 60 kN at the top."""

from math import pi, sqrt
from typing import Sequence

import paretogrid

HALF_SPAN = 2.0  # m
LOAD = 60e3  # N
DENSITY = 7850.0  # kg/m³
MODULUS = 210e9  # Pa
YIELD_STRESS = 235e6  # Pa


def settle(rise: float, length: float, area: float) -> tuple[float, float]:
    """Return how far the top sinks, and the force in a tube. Each depends on the other."""
    height, shortened = rise, length
    for _ in range(100):
        force = LOAD * shortened / (2 * height)
        shortened = length * (1 - force / (MODULUS * area))
        if shortened <= HALF_SPAN:
            break
        before, height = height, sqrt(shortened * shortened - HALF_SPAN * HALF_SPAN)
        if before - height < 1e-12:
            return rise - height, force
    raise ArithmeticError("no equilibrium: the truss snaps through")


def truss(x: Sequence[float]) -> tuple[list[float], list[float]]:
    rise, diameter, wall = x
    length = sqrt(HALF_SPAN * HALF_SPAN + rise * rise)
    bore = diameter - 2 * wall
    area = pi / 4 * (diameter * diameter - bore * bore)
    sag, force = settle(rise, length, area)
    inertia = area / 16 * (diameter * diameter + bore * bore)
    buckling_force = pi * pi * MODULUS * inertia / (length * length)

    mass, stiffness = 2 * DENSITY * area * length, LOAD / sag
    # Each constraint is a share of its limit, so that the two count alike.
    return [mass, stiffness], [force / (area * YIELD_STRESS) - 1, force / buckling_force - 1]


if __name__ == "__main__":
    paretogrid.serve(truss, name="truss", objectives=2, constraints=2)
