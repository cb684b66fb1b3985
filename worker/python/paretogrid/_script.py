"""Take a function from a user's script, which may go on to call compare."""

from __future__ import annotations

import importlib.machinery
import importlib.util
import os
import sys
from typing import Callable

# While a program is being loaded, this tells whether what is wanted of it is there yet.
_has_enough: Callable[[], bool] | None = None


class _Enough(BaseException):
    """Ends the script."""


def stop_if_loading() -> None:
    """Keep a script with no __main__ guard from starting its study again in every copy of its program."""
    if _has_enough and _has_enough():
        raise _Enough
    if _has_enough:
        raise RuntimeError("compare is called while its own program is being loaded: define the function before "
                           'that call, or put the call under if __name__ == "__main__"')


class Loading:
    """The time in which a program's code is imported."""

    def __init__(self, has_enough: Callable[[], bool] = bool) -> None:
        self._has_enough = has_enough

    def __enter__(self) -> None:
        global _has_enough
        _has_enough = self._has_enough

    def __exit__(self, kind: object, error: object, trace: object) -> bool:
        global _has_enough
        _has_enough = None
        return kind is _Enough


def take(path: str, name: str) -> object:
    """Import a file as Python would run it, with its folder first on the path, and return one of its values."""
    path = os.path.abspath(path)
    stem = os.path.splitext(os.path.basename(path))[0]
    stem += "_served" * (stem in sys.modules)
    loader = importlib.machinery.SourceFileLoader(stem, path)
    spec = importlib.util.spec_from_file_location(stem, path, loader=loader)
    assert spec
    module = sys.modules[stem] = importlib.util.module_from_spec(spec)
    sys.path.insert(0, os.path.dirname(path))
    sys.argv = [path]
    with Loading(lambda: hasattr(module, name)):
        loader.exec_module(module)
    if not hasattr(module, name):
        raise LookupError(f"{path} has nothing called {name}")
    return getattr(module, name)
