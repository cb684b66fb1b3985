"""python -m paretogrid serve: be the program of a worker's --algorithm or --problem."""

from __future__ import annotations

import argparse
import os
import sys
import traceback

from . import _saved
from ._program import Problem, Program, as_name, is_pymoo_algorithm, is_pymoo_problem, name_of
from ._script import Loading, take
from ._streams import refuse


def _program(source: str, name: str | None, version: str | None) -> Program:
    if source.endswith(_saved.EXTENSION):
        with Loading():
            return _saved.load(source)
    path, _, variable = source.rpartition(":")
    if not path or not variable.isidentifier():
        raise ValueError(f"want FILE:NAME, such as study.py:search, got {source}")
    code = take(path, variable)
    if isinstance(code, Problem):
        version = version or (None if code.keys.get("version") is None else str(code.keys["version"]))
        return Program("problem", name or code.name, code.function, code.vectorised, version)
    # A plain function may be either, and the worker says which it wants.
    kind = "problem" if is_pymoo_problem(code) else os.environ.get("PARETOGRID_SERVING", "algorithm")
    if not callable(code) and not is_pymoo_problem(code) and not is_pymoo_algorithm(code):
        raise TypeError(f"{source} is no function, Problem or object of pymoo's, but {code!r:.200}")
    return Program(kind, name or name_of(code) or as_name(variable), code, version=version)


def _main() -> None:
    parser = argparse.ArgumentParser(prog="python -m paretogrid", description="Serve a function to a worker.")
    parser.add_argument("command", choices=["serve"])
    parser.add_argument("source", metavar="FILE:NAME",
                        help="a function, Problem or pymoo object in a file, or a .pickle that compare left")
    parser.add_argument("--name", help="its name in the sweep (default: the function's)")
    parser.add_argument("--version", help="its version, if the sweep gives one")
    arguments = parser.parse_args()
    sys.breakpointhook = lambda *_, **__: print("breakpoint() is passed over here; solve stops at it", file=sys.stderr)
    try:
        program = _program(arguments.source, arguments.name, arguments.version)
    except Exception as error:
        traceback.print_exc()
        refuse(f"{type(error).__name__}: {error}")
    program.serve()


if __name__ == "__main__":
    _main()
