"""Seed the generators that a program uses without making them."""

from __future__ import annotations

import contextlib
import importlib.util
import random
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Iterator, Sequence


class _SeedOnImport:
    """Seeds NumPy if the run is the first to import it. A program without NumPy never does."""

    def __init__(self, seed: int) -> None:
        self._seed, self._asked = seed, False

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name != "numpy.random" or self._asked:
            return None
        self._asked = True
        spec = importlib.util.find_spec(name)
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def execute_and_seed(module: ModuleType) -> None:
                execute(module)
                if module.__name__ == name:
                    module.seed(self._seed)

            setattr(spec.loader, "exec_module", execute_and_seed)
        return spec


@contextlib.contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed Python's and NumPy's global generators for a run."""
    random.seed(seed)
    if "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed(seed)
    finder = _SeedOnImport(seed)
    sys.meta_path.insert(0, finder)
    try:
        yield
    finally:
        sys.meta_path[:] = [other for other in sys.meta_path if other is not finder]


@contextlib.contextmanager
def generators_kept() -> Iterator[None]:
    """Give the global generators back as they were, so that what the caller draws next does not repeat."""
    import numpy

    own, of_numpy = random.getstate(), numpy.random.get_state()
    try:
        yield
    finally:
        random.setstate(own)
        numpy.random.set_state(of_numpy)


@contextlib.contextmanager
def new_generators_seeded(seed: int, stream: int) -> Iterator[None]:
    """Make each numpy.random.default_rng(None) the next of a series that the seed fixes."""
    import numpy

    default_rng, series = numpy.random.default_rng, numpy.random.SeedSequence([seed, 1 + stream])

    def repeatable(seed: int | None = None) -> numpy.random.Generator:
        return default_rng(series.spawn(1)[0] if seed is None else seed)

    setattr(numpy.random, "default_rng", repeatable)
    try:
        yield
    finally:
        setattr(numpy.random, "default_rng", default_rng)
