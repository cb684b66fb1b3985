"""The values that a user has set in their modules, which a new process would not have."""

from __future__ import annotations

import functools
import importlib
import pickle
from types import ModuleType
from typing import Iterable, Iterator, NamedTuple

from ._code import Source
from ._fingerprint import Fingerprint, is_absolute_path, is_stateful


class Value(NamedTuple):
    """A global of a module, or an attribute of one of its classes. file is the module's, if the value is a path."""

    module: str
    names: tuple[str, ...]
    pickled: bytes
    file: str | None


def values_of(module: ModuleType, source: Source) -> Iterator[Value]:
    for name, value in _attributes(module):
        if name in source.of_the_process and isinstance(value, (str, int, float)):
            continue
        found: list[tuple[tuple[str, ...], object]] = [((name,), value)]
        if isinstance(value, type) and value.__module__ == module.__name__:
            found += [((name, inner), member) for inner, member in _attributes(value)]
        for names, each in found:
            pickled = _pickled(each)
            if pickled:
                yield Value(module.__name__, names, pickled, module.__file__ if is_absolute_path(each) else None)


def _attributes(owner: object) -> list[tuple[str, object]]:
    return [(name, value) for name, value in list(vars(owner).items())
            if not name.startswith("__") and not isinstance(value, ModuleType) and not is_stateful(value)]


def _pickled(value: object) -> bytes:
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps(value))
    except Exception:  # Such a thing as a solver's handle is made again by the import.
        return b""


def restore(values: Iterable[Value]) -> dict[tuple[str, ...], object]:
    """Set those that differ from what an import gives, and return them by their module and names."""
    changed: dict[tuple[str, ...], object] = {}
    for module_name, names, pickled, file in values:
        module = importlib.import_module(module_name)
        if file not in (None, module.__file__):  # A path of another machine.
            continue
        owner = functools.reduce(getattr, names[:-1], module)
        present = vars(owner).get(names[-1], NotImplemented)
        if _pickled(present) == pickled:
            continue
        wanted = pickle.loads(pickled)
        if file or Fingerprint(present).text != Fingerprint(wanted).text:
            setattr(owner, names[-1], wanted)
            changed[(module_name, *names)] = wanted
    return changed
