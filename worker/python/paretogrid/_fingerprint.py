"""A digest of a program's own code, and of the values that the code reads."""

from __future__ import annotations

import copyreg
import enum
import functools
import hashlib
import os
import sys
from collections import ChainMap
from types import BuiltinFunctionType, FunctionType, MappingProxyType, MethodType, ModuleType
from typing import TYPE_CHECKING, Iterable, Mapping, cast

from ._code import Source, Uses, digest, is_own, locate, plain

if TYPE_CHECKING:
    from numpy import generic, void
    from numpy.typing import NDArray

_SCALARS = (type(None), bool, int, float, complex, type(...))
# Objects of these modules hold the state of a process, and count by their type alone.
_STATEFUL = (
    "concurrent.", "ctypes.", "io.", "logging.", "multiprocessing.", "numpy.random.", "os.", "queue.", "random.",
    "socket.", "subprocess.", "tempfile.", "thread.", "threading.", "tqdm.", "typing.", "weakref.",
)


class Fingerprint:
    """The fingerprint of some values, such as a function, with what was met on the way.

    Neither the name of the function nor that of its module counts, so a script has the same
    fingerprint whether it is run or imported.
    """

    def __init__(self, *values: object) -> None:
        self.sources: dict[str, Source] = {}
        self.imported: set[str] = set()
        # The globals that count by their values, by module and name.
        self.read: set[tuple[str, ...]] = set()
        self._modules: dict[str, str] = {}
        # Each object is kept beside its digest, so that no other gets its id.
        self._known: ChainMap[int, tuple[object, str]] = ChainMap()
        self._depth = 0
        self.text = digest(self._of(values), *sorted(self._modules.values()))[:16]

    def _of(self, value: object) -> str:
        if type(value) in _SCALARS:
            return hex(value) if type(value) is int else repr(value)
        if type(value) is str:
            return ascii(_without_folders(value))
        if id(value) not in self._known:
            self._depth += 1
            self._known[id(value)] = value, f"the enclosing value {self._depth}"
            self._known[id(value)] = value, digest(*self._parts(value))
            self._depth -= 1
        return self._known[id(value)][1]

    def _parts(self, value: object) -> Iterable[str]:
        kind, numpy = type(value), sys.modules.get("numpy")
        if isinstance(value, (bytes, bytearray)):
            return ["bytes", hashlib.sha256(value).hexdigest()]
        if isinstance(value, (list, tuple)) and kind in (list, tuple):
            return [kind.__name__, *map(self._of, value)]
        if isinstance(value, Mapping) and kind in (dict, MappingProxyType):
            return ["dict", *(self._of(part) for item in list(value.items()) for part in item)]
        if isinstance(value, (set, frozenset)):
            return ["set", *sorted(map(self._apart, value))]
        if isinstance(value, os.PathLike):
            return ["path", self._of(os.fsdecode(value))]
        if isinstance(value, FunctionType):
            return self._function(value)
        if isinstance(value, ModuleType):
            return self._module(value)
        if isinstance(value, type):
            return self._class(value)
        if isinstance(value, (MethodType, BuiltinFunctionType)):
            return [self._of(getattr(value, "__func__", value.__name__)), self._of(value.__self__)]
        if isinstance(value, functools.partial):
            return ["partial", self._of(value.func), self._of(value.args), *self._named(value.keywords)]
        if isinstance(value, (staticmethod, classmethod)):
            return [kind.__name__, self._of(value.__func__)]
        if isinstance(value, property):
            return ["property", self._of((value.fget, value.fset))]
        if isinstance(value, functools.cached_property):
            return ["property", self._of(value.func)]
        if isinstance(value, enum.Enum):
            return [self._of(kind), value.name, self._of(value.value)]
        if numpy and (kind is numpy.ndarray or isinstance(value, (numpy.generic, numpy.memmap))):
            return self._array(numpy.asarray(value))
        if numpy and isinstance(value, numpy.ufunc):
            return ["ufunc", value.__name__]
        return [self._of(kind), *self._state(value)]

    def _apart(self, value: object) -> str:
        """A digest that leaves no trace, for values that come in no fixed order."""
        self._known = self._known.new_child()
        found = self._of(value)
        self._known = self._known.parents
        return found

    def _named(self, values: Mapping[str, object]) -> list[str]:
        return [f"{name}={self._of(values[name])}" for name in sorted(values, key=str)]

    def _source(self, path: str) -> Source:
        if path not in self.sources:
            self.sources[path] = Source(path)
        return self.sources[path]

    def _function(self, function: FunctionType) -> list[str]:
        code, scope = function.__code__, function.__globals__
        enclosed = {}
        for name, cell in zip(code.co_freevars, function.__closure__ or ()):
            try:
                enclosed[name] = cell.cell_contents
            except ValueError:  # It has no value yet.
                pass
        if not is_own(code.co_filename):
            # A library's decorator may hold the user's function, and its factory the user's settings.
            wrapped = vars(function).get("__wrapped__")
            label = code.co_name if wrapped else _public_name(str(function.__module__), function.__qualname__)
            return [label, self._of(wrapped), *self._named(enclosed)]
        source, uses = self._source(code.co_filename), Uses(code, scope.get("__package__") or "")
        for name in uses.imports:
            self._import(name)
        if not uses.globals.isdisjoint({"globals", "eval", "exec"}) or {"modules", "__name__"} <= uses.names:
            # It may read any global. A notebook keeps its history in In and Out.
            uses.globals |= {name for name in scope if not name.startswith("_")} - {"In", "Out"}
        attributes = {name: value for name, value in vars(function).items() if not name.startswith("__")}
        parts = [source.function(code), self._of(function.__defaults__), *self._named(function.__kwdefaults__ or {})]
        parts += self._named(enclosed) + self._named(attributes) + self._globals(scope, uses.globals, uses.names)
        for value in enclosed.values():
            parts += self._members(value, uses.names, ())
        return parts + [self._of(sys.argv[1:])] if "argv" in uses.names else parts

    def _globals(self, scope: Mapping[str, object], read: set[str], names: set[str],
                 within: tuple[object, ...] = ()) -> list[str]:
        path, parts = scope.get("__file__"), []
        source = self._source(path if isinstance(path, str) and path.endswith(".py") else "")
        for name in sorted(read.intersection(scope) - {"__name__", "__file__", "__doc__", "__package__"}):
            value = scope[name]
            simple = isinstance(value, (str, int, float, os.PathLike)) or type(value).__module__ in ("datetime", "uuid")
            varies = simple and name in source.of_the_process
            # Where the value says too little or too much, the way that it is made counts.
            if varies or is_stateful(value) or is_absolute_path(value):
                parts.append(plain(source.assignments.get(name)))
            else:
                self.read.add((str(scope.get("__name__")), name))
            parts += [name, "" if varies else self._of(value), *self._members(value, names, within)]
        return parts

    def _members(self, module: object, names: set[str], within: tuple[object, ...]) -> list[str]:
        """The values that code may read from a module of the user's, which need not be those in its file."""
        if not isinstance(module, ModuleType) or module in within or not _is_own_module(module):
            return []
        # Which of a package's modules are loaded by now is a matter of chance, so they are not named.
        scope = vars(module)
        inner = {name for name in names if isinstance(scope.get(name), ModuleType)}
        parts = self._globals(scope, names - inner, names, (*within, module))
        for name in sorted(inner):
            self._of(scope[name])
            parts += self._members(scope[name], names, (*within, module))
        return parts

    def _module(self, module: ModuleType) -> list[str]:
        path = vars(module).get("__file__")
        if path and is_own(path):
            self._add_file(module.__name__, path, module.__package__ or "")
        return ["module", _public_name(module.__name__, "")]

    def _import(self, name: str) -> None:
        if name not in self.imported:
            self.imported.add(name)
            for spec in locate(name):
                if spec.has_location and spec.origin and is_own(spec.origin):
                    self._add_file(spec.name, spec.origin, spec.parent or "")

    def _add_file(self, name: str, path: str, package: str) -> None:
        """Count the whole of a module, and of those that it imports."""
        if name in self._modules:
            return
        if not path.endswith(".py") and os.path.isfile(path):
            with open(path, "rb") as compiled:
                self._modules[name] = digest(name, self._of(compiled.read()))
            return
        source = self._source(path)
        self._modules[name] = digest(name, plain(source.tree))
        for imported in source.imports(package):
            self._import(imported)

    def _class(self, kind: type) -> list[str]:
        module = sys.modules.get(kind.__module__)
        # A class that was made by a call, such as type(...), may claim the module that made it.
        made = kind.__module__ in ("abc", "types") and kind not in vars(module).values()
        if not made and not _is_own_module(module):
            return [_public_name(kind.__module__, kind.__qualname__)]
        if module and not getattr(module, "__file__", ".py").endswith(".py"):
            self._of(module)
        fields = vars(kind).get("__dataclass_fields__", {})
        generated = bool(fields) or issubclass(kind, (tuple, enum.Enum))

        def counts(name: str, member: object) -> bool:
            if name == "_abc_impl" or type(member).__name__ in ("member_descriptor", "_tuplegetter"):
                return False
            if not (name.startswith("_") and name.endswith("_")):
                return True
            code = getattr(getattr(member, "__func__", member), "__code__", None)
            if code is None or name.startswith("__annotate"):
                return False
            return not generated or is_own(code.co_filename) and code.co_filename != "<string>"

        members = {name: member for name, member in vars(kind).items() if counts(name, member)}
        defaults = [(name, field.default, field.default_factory) for name, field in fields.items()]
        return [kind.__name__, self._of(kind.__bases__), self._of(defaults), *self._named(members)]

    def _array(self, array: NDArray[generic]) -> list[str]:
        if array.dtype.names:  # The bytes between fields are arbitrary.
            return [name + self._of(cast("NDArray[void]", array)[name]) for name in array.dtype.names]
        if array.dtype.hasobject:
            return ["objects", self._of(array.tolist())]
        content, step = hashlib.sha256(), 1 << 20
        # In pieces, since it may be a mapped file that is larger than memory.
        elements = array.reshape(-1) if array.flags.c_contiguous else cast("NDArray[generic]", array.flat)
        for start in range(0, array.size, step):
            content.update(elements[start:start + step].tobytes())
        return [array.dtype.str, str(array.shape), content.hexdigest()]

    def _state(self, value: object) -> list[str]:
        """What pickle would keep of an object."""
        if is_stateful(value):
            library = vars(value).get("_name") if type(value).__name__.endswith("DLL") else None
            if library and os.path.isfile(library) and is_own(os.fspath(library)):
                self._add_file(os.path.basename(library), os.fspath(library), "")
            return []
        attributes = getattr(value, "__dict__", {})
        # As functools.lru_cache and Numba leave it. The rest is what they have cached.
        if "__wrapped__" in attributes and not _is_own_module(sys.modules.get(type(value).__module__)):
            return [self._of(attributes["__wrapped__"])]
        try:
            reduce = getattr(copyreg, "dispatch_table").get(type(value))
            reduced = reduce(value) if reduce else value.__reduce_ex__(4)
        except Exception:
            return self._named(attributes) if _is_own_module(sys.modules.get(type(value).__module__)) else []
        if isinstance(reduced, str):
            return [reduced]
        _, arguments, state, items, pairs = (*reduced, None, None, None)[:5]
        kept = self._named(state) if type(state) is dict else [self._of(state)]
        return [self._of(arguments), *kept, self._of(list(items or ())), self._of(list(pairs or ()))]


def _is_own_module(module: ModuleType | None) -> bool:
    if module is None or module.__name__ == "__main__":
        return True
    paths = [vars(module)["__file__"]] if vars(module).get("__file__") else list(vars(module).get("__path__", ()))
    return any(map(is_own, paths)) if paths else module.__spec__ is None and module.__name__ != "builtins"


def _public_name(module: str, name: str) -> str:
    """A library's name for something, less the private modules, which change with its releases."""
    top, *rest = module.split(".")
    return ".".join([top.lstrip("_"), *(part for part in rest if part != "core" and not part.startswith("_")), name])


def is_stateful(value: object) -> bool:
    module = str(type(value).__module__)
    return (module.lstrip("_") + ".").startswith(_STATEFUL) and not _is_own_module(sys.modules.get(module))


def is_absolute_path(value: object) -> bool:
    text = os.fsdecode(value) if isinstance(value, (str, os.PathLike)) else ""
    return len(text) > 1 and "\n" not in text and "\0" not in text and os.path.isabs(text)


def _without_folders(text: str) -> str:
    """Of an absolute path, only the name of a file counts, unless it was drawn for a temporary one."""
    if not is_absolute_path(text):
        return text
    name = os.path.basename(text)
    return "/" + name if "." in name and not name.startswith("tmp") and not os.path.isdir(text) else "/"
