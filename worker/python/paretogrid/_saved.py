"""Carry a program, as it is in this process, to others through a file."""

from __future__ import annotations

import linecache
import os
import pickle
import struct
import sys
from types import ModuleType
from typing import Callable

from ._fingerprint import Fingerprint
from ._program import Program
from ._values import restore, values_of

EXTENSION = ".pickle"
_PYTHON = "%d.%d" % sys.version_info[:2]
# For each of the user's modules that was met: its spec, which a reload replaces, and its file's time then.
_loaded: dict[str, tuple[object, int]] = {}


def save(program: Program, path: str, warn: Callable[[str], None]) -> None:
    """Code of a script or a notebook goes into the file. Modules are imported anew, and get their present values."""
    import cloudpickle

    try:
        code = cloudpickle.dumps(tuple(program))
    except Exception as error:
        raise TypeError(f"the {program.kind} {program.name} cannot be sent to other processes: {error}. "
                        "Open such a thing inside the function, or in a module that it imports") from error
    fingerprint = Fingerprint(*program.identity())
    modules = {vars(module).get("__file__"): module for name, module in list(sys.modules.items())
               if isinstance(module, ModuleType) and name not in ("__main__", "__mp_main__")}
    edited = [modules[file].__name__ for file in fingerprint.sources if file in modules and _is_edited(modules[file])]
    for name in edited:
        warn(f"{name} was edited after it was imported. compare runs its file as saved, "
             f"but solve and what you imported from it are older until importlib.reload({name}).")
    saved = {
        "python": _PYTHON, "path": [os.path.abspath(folder) for folder in sys.path], "argv": sys.argv, "code": code,
        "sources": {file: source.text for file, source in fingerprint.sources.items() if file not in modules},
        "values": [tuple(value) for file, source in fingerprint.sources.items()
                   if file in modules and modules[file].__name__ not in edited
                   for value in values_of(modules[file], source)],
    }
    with open(path, "wb") as file:
        pickle.dump(saved, file, protocol=4)


def _is_edited(module: ModuleType) -> bool:
    try:
        changed = os.stat(module.__file__ or "").st_mtime_ns
    except OSError:
        return False
    spec, then = _loaded.get(module.__name__, (None, 0))
    if spec is not module.__spec__:
        then = changed if _matches_bytecode(module, changed) else 0
        _loaded[module.__name__] = module.__spec__, then
    return changed != then


def _matches_bytecode(module: ModuleType, changed: int) -> bool:
    """The cached bytecode has the time of the file at its import. Without any, nothing says that it was edited."""
    try:
        with open(vars(module).get("__cached__") or "", "rb") as file:
            _, hashed, seconds = struct.unpack("<4sII", file.read(12))
    except (OSError, struct.error):
        return True
    return bool(sys.dont_write_bytecode or hashed or seconds == changed // 10**9 % 2**32)


def load(path: str) -> Program:
    with open(path, "rb") as file:
        saved = pickle.load(file)
    if saved["python"] != _PYTHON:
        raise ValueError(f"{path} is for Python {saved['python']}, and this is {_PYTHON}; "
                         "serve the function from its own file, as FILE:NAME")
    sys.path[:] = [*saved["path"], *(folder for folder in sys.path if folder not in saved["path"])]
    sys.argv = saved["argv"]
    for name, text in saved["sources"].items():
        # An entry with no time is never checked against a file.
        linecache.cache[name] = len(text), None, text.splitlines(keepends=True), name
    changed = restore(saved["values"])
    program = Program(*pickle.loads(saved["code"]))
    # A fingerprint misses a value that is read by getattr, or from a module that a function imports.
    read = Fingerprint(*program.identity()).read if changed else set()
    return program._replace(settings=tuple(sorted(item for item in changed.items() if item[0] not in read)))
