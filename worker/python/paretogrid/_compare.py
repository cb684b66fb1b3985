"""A whole study, on every core."""

from __future__ import annotations

import os
import shutil
import sys
from typing import Iterable, Sequence

from . import _binary, _saved
from ._display import ProgressBar
from ._program import Program, as_name
from ._results import Results, Scratch
from ._script import stop_if_loading
from ._sweep import FILE, PROGRAMS, ProblemEntry, Sweep, VariantEntry, entries

_HEADER = "# Written by paretogrid.compare, whose next call into this folder replaces it.\n"


def compare(variants: Iterable[VariantEntry] | VariantEntry, problems: Iterable[ProblemEntry] | ProblemEntry, *,
            runs: int | None = None, out: str | os.PathLike[str] = "results", slots: int | None = None,
            redo: str | Sequence[str] = (), accept_edits: bool = False, show_output: bool = False,
            tables_only: bool = False, problem_timeout: float | None = None, algorithm_timeout: float | None = None,
            **keys: object) -> Results:
    """Run every variant on every problem, and test them against the baseline.

    A variant is a built-in name, a function of a Run, a pymoo algorithm, or a dict as in a
    sweep file, whose "algorithm" may be either. A problem is a built-in name, a dict, a
    Problem or a pymoo problem. `keys` are any other keys of a sweep file. The other arguments
    are flags of the command `run`, with time-outs in seconds.

    Runs that the folder `out` has are not made again, so after an edit or an interrupt the
    same call makes only what is missing.

    >>> results = compare(["nsga2", search], ["zdt1-3"], runs=31, baseline=search)
    """
    stop_if_loading()
    _binary.need("compare", "cloudpickle", "numpy", "pandas")
    if not isinstance(out, (str, os.PathLike)) or not os.fspath(out):
        raise TypeError(f"out must be the path of a folder, got {out!r:.200}")
    folder, scratch = os.path.abspath(out), Scratch()
    _check_replaceable(folder)
    # On a coordinator, a sweep takes the place of another that has its name.
    keys = {"name": as_name("-".join(folder.split(os.sep)[-2:])) or None, "runs": runs, **keys}
    sweep = Sweep(scratch.path, entries("variants", variants), entries("problems", problems), keys)
    options = {
        "out": folder, "slots": slots, "accept_edits": accept_edits, "show_output": show_output,
        "redo": [sweep.variant_name(name) for name in entries("redo", redo).values()], "tables_only": tables_only,
        "problem_timeout": _duration(problem_timeout), "algorithm_timeout": _duration(algorithm_timeout),
    }
    begun = False

    def progress(now: _binary.Progress) -> None:
        nonlocal begun
        if not begun:  # The sweep is sound, and no other has the folder.
            begun = True
            _leave(sweep, folder)
        bar.show(now)

    with ProgressBar() as bar:
        messages = _binary.Messages(sweep.explain, progress, bar.warn)
        commands = [(program.kind, _save(program, scratch.path, messages)) for program in sweep.programs]
        programs = [f"--{kind}={command}" for kind, command in commands]
        overview, error = _binary.attempt(["run", sweep.path, *_binary.flags(options), *programs], messages)
    if not overview:
        raise error or _binary.Failure("paretogrid printed no report")
    results = Results(folder, overview, scratch, commands, "tables" if tables_only else "all")
    if isinstance(error, _binary.Failure):
        error.results = results
    if error:
        raise error
    for note in results.notes:
        messages.warn(note)
    return results


def _duration(seconds: float | None) -> str | None:
    return None if seconds is None else f"{float(seconds):f}s"


def _file_of(program: Program) -> str:
    return f"{PROGRAMS}/{program.kind}-{program.name}{_saved.EXTENSION}"


def _save(program: Program, folder: str, messages: _binary.Messages) -> str:
    """Save a program, and return its NAME=COMMAND."""
    path = os.path.join(folder, _file_of(program))
    os.makedirs(os.path.dirname(path), exist_ok=True)
    _saved.save(program, path, messages.warn)
    return f"{program.name}={_quoted(sys.executable)} -m paretogrid serve {_quoted(path)}"


def _quoted(word: str) -> str:
    return "'" + word.replace("'", "'\"'\"'") + "'"


def _check_replaceable(folder: str) -> None:
    path = os.path.join(folder, FILE)
    if os.path.exists(path):
        with open(path, encoding="utf-8", errors="replace") as file:
            if file.readline() != _HEADER:
                raise ValueError(f"out: compare would replace {path}, which it did not write; choose another folder")


def _leave(sweep: Sweep, folder: str) -> None:
    """Put the sweep and its programs into the result folder, for run and for a cluster."""
    if sweep.programs:
        shutil.copytree(os.path.join(sweep.folder, PROGRAMS), os.path.join(folder, PROGRAMS), dirs_exist_ok=True)
    lines = [f'#   --{program.kind} {program.name}="python -m paretogrid serve {_file_of(program)}"\n'
             for program in sweep.programs]
    if lines:
        lines.insert(0, "# In this folder, run and worker take its programs as:\n")
    with open(os.path.join(folder, FILE), "w", encoding="utf-8") as file:
        file.writelines([_HEADER, *lines, sweep.text()])
