"""What a program tells its worker about itself."""

from __future__ import annotations

import os
import sys
from typing import Iterable, Iterator, NamedTuple

# The worker keeps no more of all its programs together.
_SOURCE_BYTES = 2 << 20
_CHUNK = 30_000


class Description(NamedTuple):
    """The remarks before a program's greeting, and the text of its own code."""

    remarks: list[str]
    code: list[str]


def describe(version: str | None, *served: object) -> Description:
    """Describe a program that serves these values."""
    from ._fingerprint import Fingerprint

    language = "language Python " + sys.version.split()[0]
    try:
        fingerprint = Fingerprint(*served)
    except Exception as error:
        if not version:
            print(f"paretogrid cannot take a fingerprint of this program: {error!r}", file=sys.stderr, flush=True)
        return Description([language], [])
    texts = {path: source.text for path, source in fingerprint.sources.items() if source.text}
    remarks = [*_sources(texts), *_packages(fingerprint.imported), language, f"fingerprint {fingerprint.text}"]
    return Description(remarks, list(texts.values()))


def _sources(texts: dict[str, str]) -> Iterator[str]:
    import base64

    from ._code import Source, is_own

    script = getattr(sys.modules["__main__"], "__file__", None)
    if script and is_own(script):
        texts = {script: Source(script).text, **texts}
    room, named = _SOURCE_BYTES, set()
    for path, text in texts.items():
        name, content = _relative(path), _content(path, text)
        if name in named or len(content) > room:
            continue
        named.add(name)
        room -= len(content)
        for start in range(0, len(content), _CHUNK):
            yield f"source {base64.b64encode(content[start:start + _CHUNK]).decode()} {name}"


def _content(path: str, text: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError:  # A notebook's cell.
        return text.encode(errors="replace")


def _relative(path: str) -> str:
    """A file's path from the first folder that Python imports it from."""
    path = os.path.realpath(path)
    for folder in sys.path:
        folder = os.path.join(os.path.realpath(folder), "")
        if path.startswith(folder):
            return path[len(folder):].replace(os.sep, "/")
    return os.path.basename(path)


def _packages(imported: Iterable[str]) -> Iterator[str]:
    """The installed packages that are loaded, or that the program's code may import."""
    from ._code import is_installed, locate

    for name in sorted({name.partition(".")[0] for name in [*sys.modules, *imported]} - {"paretogrid"}):
        scope = getattr(sys.modules.get(name), "__dict__", {})
        path = scope.get("__file__") if scope else next((spec.origin for spec in locate(name)), None)
        if path and not name.startswith("_") and is_installed(path):
            version = scope.get("__version__") or _installed_version(name)
            if version and isinstance(version, str):
                yield f"package {name} {version}"


def _installed_version(name: str) -> str | None:
    import importlib.metadata

    try:
        return importlib.metadata.version(name)
    except Exception:  # Its distribution has another name, or is damaged.
        return None
