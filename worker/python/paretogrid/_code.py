"""The user's own code, read without its comments, docstrings, annotations and layout."""

from __future__ import annotations

import ast
import dis
import functools
import hashlib
import importlib.machinery
import importlib.util
import linecache
import os
import sys
import warnings
from types import CodeType
from typing import Iterable, Iterator

_HELPER = os.path.dirname(os.path.realpath(__file__)) + os.sep
_STANDARD = os.path.dirname(os.path.realpath(os.__file__)) + os.sep
_NO_BEARING = {"annotation", "returns", "type_comment", "type_params", "type_ignores", "kind", "ctx", "simple"}
# What these return tells one process from another, and not one program from another.
_OF_THE_PROCESS = {
    "getpid", "gethostname", "cpu_count", "time", "time_ns", "perf_counter", "monotonic", "process_time", "now",
    "utcnow", "today", "strftime", "uuid1", "uuid4", "mkdtemp", "mkstemp", "NamedTemporaryFile", "TemporaryDirectory",
}


def digest(*parts: str) -> str:
    return hashlib.sha256(repr(parts).encode(errors="backslashreplace")).hexdigest()


def is_installed(path: str) -> bool:
    """Whether a file belongs to a package that is neither the user's nor Python's."""
    return not {"site-packages", "dist-packages"}.isdisjoint(os.path.realpath(path).split(os.sep))


def is_own(path: str) -> bool:
    """Whether a file is the user's. So is code that was typed in, which has a name like <stdin>."""
    if path.startswith("<"):
        return not path.startswith(("<frozen", "<__array_function__"))
    standard = (_HELPER, _STANDARD, os.path.join(sys.base_prefix, "DLLs", ""))
    return not is_installed(path) and not os.path.realpath(path).startswith(standard)


def plain(node: object) -> str:
    """Like ast.dump, but alike in every release of Python, and only with what bears on results."""
    if isinstance(node, list):
        return "[" + ",".join(plain(item) for item in node if not _is_idle(item)) + "]"
    if not isinstance(node, ast.AST):
        return ascii(node)
    kind = type(node).__name__
    if isinstance(node, ast.AnnAssign) and node.value:
        return plain(ast.Assign(targets=[node.target], value=node.value))
    if kind == "Index":  # Python 3.8 has these two.
        return plain(getattr(node, "value"))
    if kind == "ExtSlice":
        return plain(ast.Tuple(elts=getattr(node, "dims")))
    fields = [(name, value) for name, value in sorted(ast.iter_fields(node)) if name not in _NO_BEARING]
    return kind + "(" + ",".join(f"{name}={plain(value)}" for name, value in fields if value not in (None, [])) + ")"


def _is_idle(node: object) -> bool:
    return isinstance(node, ast.Pass) or isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _called(call: ast.Call) -> str:
    return str(getattr(call.func, "attr", None) or getattr(call.func, "id", ""))


class Source:
    """A file or a notebook's cell. Its tree is empty if the text is not to be had."""

    def __init__(self, path: str) -> None:
        linecache.checkcache(path)
        self._path = path
        self.text = "".join(linecache.getlines(path))
        try:
            self.tree = ast.parse(self.text)
        except (SyntaxError, ValueError):
            self.tree = ast.parse("")
        self._functions: dict[tuple[str, int], list[ast.AST]] = {}
        for node in ast.walk(self.tree):
            if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)):
                line = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
                self._functions.setdefault((getattr(node, "name", "<lambda>"), line), []).append(node)
        # The statements that give each global its value, and the globals that differ between processes.
        self.assignments: dict[str, list[ast.AST]] = {}
        self.of_the_process: set[str] = set()
        self._note_assignments(self.tree)

    def _note_assignments(self, parent: ast.AST) -> None:
        for node in ast.iter_child_nodes(parent):
            if isinstance(node, (ast.Assign, ast.AnnAssign, ast.AugAssign)):
                parts = list(ast.walk(node))
                names = [part for part in parts if isinstance(part, ast.Name)]
                varies = any(isinstance(part, ast.Call) and _called(part) in _OF_THE_PROCESS for part in parts) or any(
                    name.id in self.of_the_process for name in names)
                for name in names:
                    if isinstance(name.ctx, ast.Store):
                        self.assignments.setdefault(name.id, []).append(node)
                        if varies:
                            self.of_the_process.add(name.id)
            elif not isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.expr)):
                self._note_assignments(node)

    def function(self, code: CodeType) -> str:
        """The function's text in plain form, or else its instructions."""
        nodes = self._functions.get((code.co_name, code.co_firstlineno), [])
        if len(nodes) > 1:
            # Of lambdas on one line, it is the innermost that holds all of the code.
            nodes = [node for node in nodes if _holds(getattr(node, "body"), code)][-1:]
        if not nodes or not self._compiles_to(code):
            return _instructions(code)
        return plain([getattr(nodes[0], field, []) for field in ("args", "body", "decorator_list")])

    def _compiles_to(self, code: CodeType) -> bool:
        """Whether the text is still that of the code. A file may have been edited since, and a cell cannot."""
        if not self._path.endswith(".py") or "ipykernel_" in self._path:
            return True
        candidates = [other for other in self._compiled if other.co_firstlineno == code.co_firstlineno]
        return code in candidates or _instructions(code) in map(_instructions, candidates)

    @functools.cached_property
    def _compiled(self) -> list[CodeType]:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                codes = [compile(self.text, self._path, "exec", dont_inherit=True)]
            except SyntaxError:
                return []
        for code in codes:
            codes += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
        return codes

    def imports(self, package: str) -> Iterator[str]:
        """The modules that it may import, at any depth."""
        for node in ast.walk(self.tree):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from _imported(node.module or "", node.level, [alias.name for alias in node.names], package)
            elif isinstance(node, ast.Call) and _called(node) in ("import_module", "__import__"):
                yield from (str(first.value) for first in node.args[:1] if isinstance(first, ast.Constant))


def _holds(body: ast.AST, code: CodeType) -> bool:
    # Instructions have had positions since Python 3.11.
    places = [getattr(step, "positions", None) for step in _steps(code) if step.opname != "RETURN_VALUE"]
    spans = [((at.lineno, at.col_offset), (at.end_lineno, at.end_col_offset))
             for at in places if at and at.end_col_offset]
    first, after = (body.lineno, body.col_offset), (body.end_lineno or 0, body.end_col_offset or 0)
    return bool(spans) and all(first <= start and end <= after for start, end in spans)


def _steps(code: CodeType) -> list[dis.Instruction]:
    return [step for step in dis.get_instructions(code) if step.opname not in ("NOP", "EXTENDED_ARG")]


def _instructions(code: CodeType) -> str:
    steps = _steps(code)

    def argument(step: dis.Instruction) -> str:
        value = step.argval
        if step.opcode in dis.hasjrel or step.opcode in dis.hasjabs:
            return str(sum(other.offset < value for other in steps))
        if isinstance(value, CodeType):
            return _instructions(value)
        return ascii(sorted(map(ascii, value)) if isinstance(value, frozenset) else value)

    parameters = code.co_varnames[:code.co_argcount + code.co_kwonlyargcount]
    return digest(*parameters, *(f"{step.opname} {argument(step)}" for step in steps))


class Uses:
    """What some code refers to, with the functions inside it."""

    def __init__(self, code: CodeType, package: str) -> None:
        self.globals: set[str] = set()
        self.names: set[str] = set()
        self.imports: set[str] = set()
        self._add(code, package)

    def _add(self, code: CodeType, package: str) -> None:
        steps = _steps(code)
        self.names.update(code.co_names)
        for at, step in enumerate(steps):
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                self.globals.add(step.argval)
            elif step.opname == "IMPORT_NAME":
                self.imports.update(_imported(step.argval, steps[at - 2].argval, steps[at - 1].argval or (), package))
        if "import_module" in code.co_names or "__import__" in code.co_names:
            self.imports.update(step.argval for step in steps if step.opname == "LOAD_CONST" and _is_name(step.argval))
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                self._add(constant, package)


def _is_name(value: object) -> bool:
    return isinstance(value, str) and all(part.isidentifier() for part in value.split("."))


def _imported(module: str, level: int, members: Iterable[str], package: str) -> list[str]:
    if level:
        parents = package.split(".")
        module = ".".join(filter(None, [*parents[:len(parents) - level + 1], module]))
    return [module, *(f"{module}.{member}" for member in members)]


def locate(name: str) -> Iterator[importlib.machinery.ModuleSpec]:
    """Find a module and the packages above it, and run none of them."""
    top, *rest = name.split(".")
    try:
        spec = importlib.util.find_spec(top)
    except (ImportError, ValueError):
        return
    while spec:
        yield spec
        if not rest or not spec.submodule_search_locations or spec.origin and not is_own(spec.origin):
            return
        # By its last part alone, since a namespace package would look for its parent among the imported.
        inner = importlib.machinery.PathFinder.find_spec(rest[0], list(spec.submodule_search_locations))
        if inner:
            inner.name = f"{spec.name}.{rest.pop(0)}"
        spec = inner
