"""A cantilever beam whose segments' heights are the variables: make it light, and stiff."""

from math import fsum
from typing import Sequence

import paretogrid


def beam(heights: Sequence[float]) -> tuple[float, float]:
    """Return the mass and the tip's deflection, both 1 for a beam of height 1."""
    n = len(heights)
    # The segments run from the tip to the wall, where bending counts most.
    deflection = fsum(((i + 1) ** 3 - i**3) / (h * h * h) for i, h in enumerate(heights))
    return fsum(heights) / n, deflection / n**3


if __name__ == "__main__":
    paretogrid.serve(beam, name="beam", version="1", objectives=2)
