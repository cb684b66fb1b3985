"""A simulator with a constraint and failures. It adds a dot to the file that it is given for each call."""

import os
import sys
import time

import paretogrid

calls = sys.argv[1]
# It hangs once the file has this many dots, so that a run can be killed at a known point.
limit = int(sys.argv[2]) if len(sys.argv) > 2 else None


def tank(x):
    if limit is not None and os.path.getsize(calls) >= limit:
        time.sleep(600)
    with open(calls, "a") as file:
        file.write(".")
    radius, height, wall = x
    if height > 6 * radius:
        raise ValueError("it topples")
    return [wall * radius * (radius + height), radius * radius * height], [radius * height / (8 * wall) - 1]


paretogrid.serve(tank, name="tank", version="1", objectives=2, constraints=1)
