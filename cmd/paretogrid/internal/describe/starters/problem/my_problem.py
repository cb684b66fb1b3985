"""A closed can: much volume from little metal. Put your own problem in its place."""

from math import pi
from typing import Sequence

import paretogrid


def can(x: Sequence[float]) -> Sequence[float]:
    """Return the objectives, then the constraints, which are met where they are at most 0."""
    radius, height = x
    metal, volume = 2 * pi * radius * (radius + height), pi * radius * radius * height
    return [metal, volume, 3 * radius - height]


if __name__ == "__main__":
    # After an edit, the same command makes the runs on this problem anew.
    paretogrid.serve(can, name="my-problem", objectives=2, constraints=1)
