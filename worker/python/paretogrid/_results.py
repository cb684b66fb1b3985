"""A study's results as data frames, tables and figures. Every number comes from the command."""

from __future__ import annotations

import fnmatch
import functools
import json
import os
import re
import shutil
import tempfile
import weakref
from typing import TYPE_CHECKING, Sequence

from . import _binary, _display
from ._display import Figures, Text

if TYPE_CHECKING:
    from pandas import DataFrame

_TEXT_COLUMNS = ("variant", "problem", "indicator", "verdict", "name")
_SHOWN_FIGURES = 4


class Scratch:
    """A temporary folder that lasts as long as this object, in the process that made it."""

    def __init__(self) -> None:
        self.path = tempfile.mkdtemp(prefix="paretogrid-")
        weakref.finalize(self, self._remove, self.path, os.getpid())

    @staticmethod
    def _remove(path: str, owner: int) -> None:
        if os.getpid() == owner:
            shutil.rmtree(path, ignore_errors=True)


class Results:
    """What compare and load return. It stays its own sweep, whatever is run into the folder later.

    print gives the tables, and a notebook adds a few figures. Each data frame has the columns
    of the CSV file of its name, and one for each setting or parameter that was swept.
    `notes` has what a reader must know to trust the tables.

    >>> results.runs.groupby(["problem", "variant"]).igd_plus.median()
    """

    def __init__(self, folder: str, overview: str, scratch: Scratch, commands: Sequence[tuple[str, str]] = (),
                 written: str = "") -> None:
        """written says which report files the folder has just been given: "tables" or "all"."""
        self.folder, self._scratch, self._commands = folder, scratch, commands
        self._overview = json.loads(overview)
        self.notes: list[str] = self._overview["notes"]
        self._input = [folder]
        if "sweep" in self._overview:
            path = os.path.join(scratch.path, "overview.json")
            with open(path, "w", encoding="utf-8") as file:
                file.write(overview)
            self._input.append(f"--as-of={path}")
        self._written, self._stamp = written, self._report_stamp()

    def __repr__(self) -> str:
        return str(self._overview["text"]).rstrip()

    def _repr_html_(self) -> str:
        figures = self._figures(self._figure_names("convergence-*")[:_SHOWN_FIGURES])
        return _display.page(_display.paragraphs("note", self.notes), self._overview["html"],
                             _display.paragraphs("legend", self._overview["definitions"]), _display.images(figures))

    @functools.cached_property
    def runs(self) -> DataFrame:
        """A row for each run, with its seed and final indicators.

        >>> results.runs.query("variant == 'nsga2'")
        """
        return self._frame(os.path.join(self._report_folder("tables"), "runs.csv"))

    @functools.cached_property
    def comparisons(self) -> DataFrame:
        """A row for each instance, indicator and variant, with its statistics and its verdict.

        >>> results.comparisons.query("verdict == 'better'")
        """
        return self._frame(os.path.join(self._report_folder("tables"), "comparisons.csv"))

    @functools.cached_property
    def traces(self) -> DataFrame:
        """A row for each scored generation of each run, at `spent` evaluations.

        >>> results.traces.query("run == 1").plot.scatter("spent", "igd_plus")
        """
        return self._export("traces")

    @functools.cached_property
    def fronts(self) -> DataFrame:
        """A row for each feasible, non-dominated point of each run's final population.

        >>> results.fronts.query("run == 1").plot.scatter("f1", "f2")
        """
        return self._export("fronts")

    @functools.cached_property
    def solutions(self) -> DataFrame:
        """The designs behind the fronts: variables, objectives and constraints.

        >>> results.solutions.nsmallest(5, "f1")
        """
        return self._export("solutions")

    @functools.cached_property
    def logs(self) -> DataFrame:
        """A row for each value that run.log kept, with its `name` and the evaluations `spent`.

        >>> results.logs.query("name == 'sigma'").plot.scatter("spent", "value")
        """
        return self._export("logs")

    def report(self, **options: object) -> str:
        """Return the tables as text. The arguments are flags of the command `report`, so `out` writes every file.

        >>> results.report(style="ieee", out="paper")
        >>> latex = results.report(format="latex", tables="results", holm=True)
        """
        messages = _binary.Messages()
        messages.skip(self.notes)
        programs = self._programs("algorithm") if options.get("out") else []
        return Text(_binary.call(["report", *self._input, *programs, *_binary.flags(options)], messages))

    def figures(self, pattern: str = "*") -> Figures:
        """The report's figures whose names match, where * is any text.

        >>> results.figures("log-*sigma*")
        """
        names = self._figure_names(pattern)
        if not names:
            kinds = sorted({name.partition("-")[0] + "-*" for name in self._figure_names("*")})
            raise ValueError(f"pattern: no figure is called {pattern}; there are {', '.join(kinds) or 'none'}")
        return self._figures(names)

    def _figure_names(self, pattern: str) -> list[str]:
        folder = os.path.join(self._report_folder("all"), "figures")
        files = sorted(os.listdir(folder)) if os.path.isdir(folder) else []
        return [file[:-len(".svg")] for file in fnmatch.filter(files, pattern + ".svg")]

    def _figures(self, names: list[str]) -> Figures:
        folder, drawings = self._report_folder("all"), {}
        for name in names:
            with open(os.path.join(folder, "figures", name + ".svg"), encoding="utf-8") as file:
                drawings[name] = file.read()
        return Figures(drawings)

    def _programs(self, *kinds: str) -> list[str]:
        return [f"--{kind}={command}" for kind, command in self._commands if kind in kinds]

    def _report_stamp(self) -> tuple[int, ...]:
        try:
            status = os.stat(os.path.join(self.folder, "runs.csv"))
        except OSError:
            return ()
        return status.st_mtime_ns, status.st_ino, status.st_size

    def _report_folder(self, wanted: str) -> str:
        """The result folder while its report is still this one, or else a report that is made apart."""
        if self._written in (wanted, "all") and self._stamp == self._report_stamp():
            return self.folder
        folder = os.path.join(self._scratch.path, wanted)
        if not os.path.isdir(folder):
            more = ["--tables-only"] if wanted == "tables" else self._programs("algorithm")
            self._quietly("report", f"--out={folder}.partial", "--format=csv", *more)
            os.rename(folder + ".partial", folder)
        return folder

    def _quietly(self, command: str, *flags: str) -> None:
        messages = _binary.Messages()
        messages.skip(self.notes)
        _binary.call([command, *self._input, *flags], messages)

    def _export(self, data: str) -> DataFrame:
        _binary.need(f"Results.{data}", "pandas")
        with tempfile.TemporaryDirectory(dir=self._scratch.path) as folder:
            self._quietly("export", f"--out={folder}", f"--only={data}", "--format=csv")
            return self._frame(os.path.join(folder, data + ".csv"))

    def _frame(self, path: str) -> DataFrame:
        _binary.need("A data frame", "pandas")
        import pandas

        # Pandas would otherwise round the last digit, and take a variant called "NA" or "1" for no text.
        frame = pandas.read_csv(path, float_precision="round_trip", dtype=dict.fromkeys(_TEXT_COLUMNS, str),
                                keep_default_na=False, na_values=["", "NaN"])
        for column in frame.columns.intersection(_TEXT_COLUMNS):
            names = frame[column].dropna().unique()
            frame[column] = frame[column].map({name: re.sub(r"^'(?='*[=+\-@\t\r])", "", name) for name in names})
        swept = {variant["name"]: variant["swept"] for variant in self._overview["variants"]}
        for name in dict.fromkeys(name for values in swept.values() for name in values):
            of_variant = pandas.Series({variant: values.get(name) for variant, values in swept.items()})
            frame["variant_" * (name in frame.columns) + name] = frame["variant"].map(of_variant)
        return frame


def load(folder: str | os.PathLike[str], *, sweep: str | None = None) -> Results:
    """Open a result folder, whether it came from compare, run or fetch. `sweep` names one other than its latest.

    >>> load("results").comparisons
    """
    path, messages = os.path.abspath(folder), _binary.Messages()
    overview = _binary.call(["report", path, "--format=json", *_binary.flags({"sweep": sweep})], messages)
    return Results(path, overview, Scratch())
