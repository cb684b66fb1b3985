"""Rows of numbers as little-endian doubles, from and to lists or NumPy arrays."""

from __future__ import annotations

import struct
import sys
from typing import TYPE_CHECKING, Iterable, Sequence, SupportsFloat, cast

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

Rows = Iterable[Sequence[SupportsFloat]]


def is_array(rows: object) -> bool:
    """Whether rows is a NumPy array. A program without NumPy never imports it."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(rows, numpy.ndarray)


def as_matrix(rows: object, width: int) -> NDArray[float64]:
    """The rows as they are sent. An array that is already so is not copied."""
    import numpy

    matrix = numpy.ascontiguousarray(rows, dtype="<f8")
    if matrix.shape == (0,):
        return matrix.reshape(0, width)
    if matrix.ndim != 2 or matrix.shape[1] != width:
        raise ValueError(f"want a row of {width} variables for each solution, got the shape {matrix.shape}")
    return matrix


def flatten(values: Iterable[object]) -> list[float]:
    """The numbers among values, however they are nested in sequences and arrays."""
    numbers = []
    for value in values:
        if type(value) is float:
            numbers.append(value)
            continue
        if hasattr(value, "tolist"):
            value = getattr(value, "tolist")()
        if isinstance(value, (str, bytes)) or not hasattr(value, "__iter__") or getattr(value, "ndim", 1) == 0:
            numbers.append(float(cast(SupportsFloat, value)))
        else:
            numbers += flatten(cast(Iterable[object], value))
    return numbers


def pack(rows: Rows, width: int) -> bytes:
    layout = struct.Struct(f"<{width}d")
    packed = []
    for number, row in enumerate(rows, 1):
        try:
            try:
                packed.append(layout.pack(*row))
            except (TypeError, struct.error):  # NumPy 2.4 takes an array of one element for no number.
                packed.append(layout.pack(*(flatten(row) if len(row) == width else row)))
        except (TypeError, ValueError, struct.error):
            complaint = f"want a row of {width} variables for each solution, but row {number} is {row!r:.200}"
            raise ValueError(complaint) from None
    return b"".join(packed)


def unpack(packed: bytes, width: int) -> list[list[float]]:
    return [list(row) for row in struct.iter_unpack(f"<{width}d", packed)]
