"""Turn the arguments of a call into a sweep file and its programs."""

from __future__ import annotations

import json
import math
import numbers
import os
import re
import shutil
from typing import Callable, Iterable, Mapping, Protocol, Union, runtime_checkable

from ._algorithm import Run
from ._program import Problem, Program, as_name, is_one_of_many, is_pymoo_algorithm, is_pymoo_problem, name_of
from ._pymoo_problem import PymooProblem

FILE = "sweep.yaml"
PROGRAMS = "programs"


class PymooAlgorithm(Protocol):
    """An algorithm of pymoo's, or an object like one."""

    def ask(self) -> object: ...


@runtime_checkable
class Described(Protocol):
    """What paretogrid.problem returns."""

    def entry(self) -> dict[str, object]: ...


VariantEntry = Union[str, Mapping[str, object], Callable[[Run], object], PymooAlgorithm]
ProblemEntry = Union[str, Mapping[str, object], Problem, PymooProblem, Described]


class Sweep:
    """A sweep file with an entry to a line, so that a message about a line can name its argument."""

    def __init__(self, folder: str, variants: Mapping[str, object], problems: Mapping[str, object],
                 keys: Mapping[str, object]) -> None:
        """Write the file into the folder. Each entry comes under the name of its argument."""
        self.folder, self.path = folder, os.path.join(folder, FILE)
        self.programs: list[Program] = []
        self._variant_names: list[tuple[object, object]] = []
        self._lines = [("variants", "variants:")]
        self._lines += [(at, "  - " + _json(at, self._variant(at, entry))) for at, entry in variants.items()]
        self._lines.append(("problems", "problems:"))
        self._lines += [(at, "  - " + _json(at, self._problem(at, entry))) for at, entry in problems.items()]
        for key, value in keys.items():
            value = self.variant_name(value) if key == "baseline" else value
            if value is not None:
                self._lines.append((key, f"{key if key.isidentifier() else json.dumps(key)}: {_json(key, value)}"))
        with open(self.path, "w", encoding="utf-8") as file:
            file.write(self.text())

    def text(self) -> str:
        return "".join(line + "\n" for _, line in self._lines)

    def explain(self, message: str) -> str:
        """Put arguments' names in the place of the file's lines."""
        def argument(place: re.Match[str]) -> str:
            return self._lines[int(place[1]) - 1][0] if place[1] else "the sweep"

        message = re.sub(re.escape(self.path) + r"(?::(\d+)(?::\d+)?)?", argument, message)
        return message.replace(self.folder + os.sep, "")

    def variant_name(self, given: object) -> object:
        """The name of the variant that runs a function. Anything else is returned as it is."""
        return next((name for code, name in self._variant_names if code is given), given)

    def _variant(self, at: str, entry: object) -> object:
        keys = dict(entry) if isinstance(entry, Mapping) else {"algorithm": entry}
        code = keys.get("algorithm")
        if isinstance(entry, str) or isinstance(entry, Mapping) and isinstance(code, (str, type(None))):
            return entry
        if isinstance(code, type) and hasattr(code, "ask"):
            raise TypeError(f"{at}: give an algorithm, such as {code.__name__}(), and not its class")
        if not callable(code) and not is_pymoo_algorithm(code) or is_pymoo_problem(code):
            raise TypeError(f"{at} must be a name, a dict, a function or a pymoo algorithm, got {code!r:.200}")
        name, label = name_of(code), as_name(str(keys.get("name") or ""))
        if label and (is_one_of_many(code) or self._is_taken("algorithm", name, code)):
            name = label
        if not name or self._is_taken("algorithm", name, code):
            cause = f"another is called {name} too" if name else "it has none"
            raise ValueError(f'{at} needs a name, since {cause}: write {{"algorithm": ..., "name": "mine"}}')
        self._add(at, Program("algorithm", name, code, version=_version(keys)))
        self._variant_names.append((code, keys.get("name") or name))
        return {**keys, "algorithm": name}

    def _problem(self, at: str, entry: object) -> object:
        if isinstance(entry, Described) and not is_pymoo_problem(entry):
            entry = entry.entry()
        if isinstance(entry, (str, Mapping)):
            return _with_parameters_apart(entry)
        if is_pymoo_problem(entry):
            entry = Problem(entry)
        if not isinstance(entry, Problem):
            advice = "; write Problem(function, objectives=..., bounds=...)" if callable(entry) else ""
            raise TypeError(f"{at} must be a name, a dict, a Problem or a pymoo problem, got {entry!r:.200}{advice}")
        name = entry.name.lower()
        if as_name(name) != name.rstrip("-"):
            raise ValueError(f"{at}: a name is up to 63 of a-z 0-9 _ . - and starts with a letter, got {entry.name!r}")
        if self._is_taken("problem", name, entry.function):
            raise ValueError(f'{at} needs a name, since another is called {name} too: write Problem(..., name="mine")')
        self._add(at, Program("problem", name, entry.function, entry.vectorised, _version(entry.keys)))
        keys: dict[str, object] = {"name": name, **entry.keys}
        if keys.get("front") is not None:
            keys["front"] = self._front(at, keys["front"])
        return keys

    def _is_taken(self, kind: str, name: str, code: object) -> bool:
        return any(other[:2] == (kind, name) and other.code is not code for other in self.programs)

    def _add(self, at: str, program: Program) -> None:
        same = [other for other in self.programs if other[:2] == program[:2]]
        if not same:
            self.programs.append(program)
        elif same[0][3:] != program[3:]:
            raise ValueError(f"{at}: {program.name} is given twice, with another version or another vectorised")

    def _front(self, at: str, front: object) -> str:
        """Put a front beside the file, so that the two can move together."""
        folder = os.path.join(self.folder, PROGRAMS)
        os.makedirs(folder, exist_ok=True)
        stem = f"front-{len(os.listdir(folder)) + 1}"
        if isinstance(front, (str, os.PathLike)):
            name = f"{stem}-{os.path.basename(front)}"
            try:
                shutil.copyfile(front, os.path.join(folder, name))
            except OSError as error:
                raise ValueError(f"{at}: front: {error}") from None
        else:
            name = stem + ".csv"
            write_rows(os.path.join(folder, name), f"{at}: front", front)
        return f"{PROGRAMS}/{name}"


def entries(argument: str, given: object) -> dict[str, object]:
    """Each entry of a list under its place, such as variants[2]. One entry may stand without a list."""
    if isinstance(given, (set, frozenset)):
        raise TypeError(f"{argument} must be a list, since a set has no order")
    if isinstance(given, (str, Mapping)) or not isinstance(given, Iterable):
        return {argument: given}
    return {f"{argument}[{number}]": entry for number, entry in enumerate(given)}


def write_rows(path: str, argument: str, rows: object) -> None:
    """Write a matrix, or one row, as CSV with every digit."""
    import numpy

    try:
        matrix = numpy.atleast_2d(numpy.asarray(rows, dtype=float))
    except (TypeError, ValueError) as error:
        raise ValueError(f"{argument} must be rows of numbers, all of one length: {error}") from None
    if matrix.ndim != 2 or not matrix.size:
        raise ValueError(f"{argument} must be rows of numbers, got the shape {matrix.shape}")
    with open(path, "w") as file:
        file.writelines(",".join(map(repr, row)) + "\n" for row in matrix.tolist())


def _with_parameters_apart(entry: str | Mapping[str, object]) -> object:
    """Tables and data frames have names such as "wfg4 k=4"."""
    keys = {"name": entry} if isinstance(entry, str) else entry
    form = re.fullmatch(r"(\S+) (\w+)=(\d+)", str(keys.get("name")))
    return {"parameters": {form[2]: int(form[3])}, **keys, "name": form[1]} if form else entry


def _version(keys: Mapping[str, object]) -> str | None:
    return None if keys.get("version") is None else str(keys["version"])


def _json(argument: str, value: object) -> str:
    def plain(value: object) -> object:
        if hasattr(value, "tolist"):
            value = getattr(value, "tolist")()
        if isinstance(value, float) and not math.isfinite(value):
            raise ValueError(f"{argument}: numbers must be finite, got {value}")
        if value is None or isinstance(value, (str, int, float)):
            return value
        if isinstance(value, numbers.Real):
            return float(value)
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, Mapping):
            return {str(key): plain(item) for key, item in value.items()}
        if isinstance(value, (list, tuple, range)):
            return [plain(item) for item in value]
        raise TypeError(f"{argument}: a sweep holds numbers, text, lists and dicts, got {value!r:.200}")

    text = json.dumps(plain(value), ensure_ascii=False)
    return re.sub("[\x7f-\x9f\u2028\u2029]", lambda odd: f"\\u{ord(odd[0]):04x}", text)  # YAML ends a line at some.
