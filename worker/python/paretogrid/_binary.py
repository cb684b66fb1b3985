"""Find the paretogrid command and drive it."""

from __future__ import annotations

import contextlib
import importlib.util
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from typing import IO, TYPE_CHECKING, Callable, Iterable, Iterator, Mapping, NamedTuple, Sequence

if TYPE_CHECKING:
    from ._results import Results

_BAD_INPUT = 2
_FLAGS_AS_ARGUMENTS = [
    (r"--redo ([\w.-]*\w)", r'redo="\1"'), (r"--(accept-edits|show-output)", r"\1=True"),
    (r"--((?:problem|algorithm)-timeout)", r"\1"), (r"the same command", "the same call"),
    (r"\b(accept|show|problem|algorithm)-(edits=|output=|timeout)", r"\1_\2"),
]


class Failure(RuntimeError):
    """A run or a command has failed. If other runs are stored, `results` has them.

    >>> try:
    ...     results = compare([search], ["zdt1"])
    ... except Failure as failure:
    ...     results = failure.results
    """

    results: Results | None = None


class Progress(NamedTuple):
    stored: int
    failed: int
    total: int


def need(function: str, *modules: str) -> None:
    """Say what to install, before any work is done."""
    missing = [name for name in modules if name not in sys.modules and importlib.util.find_spec(name) is None]
    if missing:
        raise ImportError(f'{function} needs {" and ".join(missing)}: pip install "paretogrid[study]"')


def find() -> str:
    """The command that was installed with this package, or else the one on PATH."""
    here = os.path.dirname(os.path.abspath(__file__))
    scripts = "Scripts" if os.name == "nt" else "bin"
    # A prefix has its packages two or three folders down, and pip's --target has them beside its scripts.
    beside = [os.path.join(here, *[os.pardir] * levels, scripts) for levels in (1, 3, 4)]
    folders = [*beside, sysconfig.get_path("scripts")] if "-packages" in here else beside[:1]
    found = shutil.which("paretogrid", path=os.pathsep.join([*folders, os.environ.get("PATH", "")]))
    if found is None:
        raise FileNotFoundError("the paretogrid command is neither beside this package nor on PATH: "
                                "install the wheel for your system, which has both")
    return os.path.abspath(found)


def flags(options: Mapping[str, object]) -> list[str]:
    """Keyword arguments as flags. A list repeats its flag, and None leaves it out."""
    words = []
    for name, given in options.items():
        if isinstance(given, Mapping):
            given = [f"{key}={value}" for key, value in given.items()]
        for value in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
            if value is not None:
                words.append(f"--{name.replace('_', '-')}={value}")
    return words


def warn(text: str) -> None:
    print("paretogrid: warning:", text, file=sys.stderr, flush=True)


class Messages:
    """What a command says on stderr. explain puts its words in those of the Python call."""

    def __init__(self, explain: Callable[[str], str] = str, progress: Callable[[Progress], object] = id,
                 warning: Callable[[str], None] = warn) -> None:
        self._explain, self._progress, self._warning = explain, progress, warning
        self._error = ""
        self._said: set[str] = set()

    def hear(self, line: bytes) -> None:
        text = line.decode(errors="replace")
        try:
            event = json.loads(text) if text.startswith('{"') else None
        except ValueError:
            event = None
        if event is None:
            if "unknown flag: --driven" in text:
                self._error = f"{find()} is of an earlier release than this package; install the two together"
            sys.stderr.write(text)
        elif "progress" in event:
            self._progress(Progress(**event["progress"]))
        elif "error" in event and "@level" not in event:
            self._error = event["error"]
        elif "warning" in event:
            self.warn(event["warning"])
        elif event.get("@level") in ("warn", "error"):
            details = [f"{name}: {value}" for name, value in event.items() if not name.startswith("@")]
            self.warn("\n".join([event["@message"], *details]))

    def warn(self, text: str) -> None:
        # Every edit keeps the sweep before it, which is nothing to warn of.
        if not text.startswith("the earlier sweep ") and not any(text in said for said in self._said):
            self._said.add(text)
            self._warning(self._in_python(text))

    def skip(self, texts: Iterable[str]) -> None:
        """Do not repeat these warnings."""
        self._said.update(texts)

    def _in_python(self, text: str) -> str:
        for flag, argument in _FLAGS_AS_ARGUMENTS:
            text = re.sub(flag, argument, text)
        return self._explain(text)

    def error(self, code: int) -> Exception:
        flag = re.match(r"unknown flag: --([\w-]+)", self._error)
        if flag:
            return TypeError(f"unexpected keyword argument {flag[1].replace('-', '_')!r}")
        text = self._in_python(self._error.partition("\nSee '")[0]) or f"paretogrid ended with the code {code}"
        return ValueError(text) if code == _BAD_INPUT else Failure(text)


@contextlib.contextmanager
def started(arguments: Sequence[str], stdout: int | IO[bytes], stderr: int | IO[bytes]
            ) -> Iterator[subprocess.Popen[bytes]]:
    """Start a command that Ctrl-C does not reach. It stops when its stdin ends, also if Python is killed."""
    process = subprocess.Popen([find(), "--driven", *arguments], stdin=subprocess.PIPE, stdout=stdout, stderr=stderr,
                               start_new_session=True, creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0))
    try:
        yield process
    finally:
        process.kill()
        process.wait()
        for stream in filter(None, [process.stdin, process.stdout, process.stderr]):
            with contextlib.suppress(OSError):
                stream.close()


def attempt(arguments: Sequence[str], messages: Messages) -> tuple[str, Exception | None]:
    """Run a command, and return what it printed and its error. An interrupt lets it store what it has."""
    with tempfile.TemporaryFile() as output:
        with started(arguments, output, subprocess.PIPE) as process:
            assert process.stdin and process.stderr
            try:
                for line in process.stderr:
                    messages.hear(line)
            except BaseException:
                process.stdin.close()
                process.stderr.read()  # A second interrupt kills it.
                process.wait()
                raise
            code = process.wait()
        output.seek(0)
        return output.read().decode(), messages.error(code) if code else None


def call(arguments: Sequence[str], messages: Messages | None = None) -> str:
    """Run a command, and return what it printed."""
    output, error = attempt(arguments, messages or Messages())
    if error:
        raise error
    return output
