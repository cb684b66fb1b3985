"""What a terminal or a notebook shows."""

from __future__ import annotations

import base64
import html
import sys
import time
from typing import Iterable, Iterator, Mapping

from ._binary import Progress, warn

_BAR_WIDTH = 25
# Colours are translucent or inherited, so that they suit light and dark themes.
_STYLE = """<style>
.paretogrid figure { margin: 1em 0; } .paretogrid figcaption { font-weight: 700; }
.paretogrid .scroll { overflow-x: auto; } .paretogrid table { margin: .3em 0; width: auto; table-layout: auto; }
.paretogrid td { white-space: nowrap; }
.paretogrid th[scope=row], .paretogrid .stub { text-align: left !important; }
.paretogrid .best { background: #3c96dc30; } .paretogrid .worst { background: #f0963c30; }
.paretogrid .spread, .paretogrid .legend { font-size: .85em; opacity: .8; }
.paretogrid p { max-width: 60em; text-align: left; }
.paretogrid .note { padding: .2em .6em; border-left: 3px solid #e69f00; }
.paretogrid img { display: inline-block; max-width: 100%; margin: .3em; background: #fff; }
</style>"""


class ProgressBar:
    """A line that is redrawn on a terminal, an element in a notebook, and nothing in a file."""

    def __init__(self) -> None:
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        self._in_notebook = hasattr(shell, "kernel")
        self._on_terminal = not self._in_notebook and sys.stderr.isatty()
        self._started, self._shown = time.monotonic(), ""
        self._stored_before: int | None = None

    def __enter__(self) -> ProgressBar:
        return self

    def __exit__(self, *_: object) -> None:
        if self._on_terminal and self._shown:
            print(file=sys.stderr)

    def show(self, now: Progress) -> None:
        first = self._stored_before is None
        before = self._stored_before = now.stored if self._stored_before is None else self._stored_before
        done = now.stored + now.failed
        text = f"{done}/{now.total} runs, {max(now.stored - before, 0)} new"
        text += f", {now.failed} failed" * bool(now.failed) + f", {time.monotonic() - self._started:.0f} s"
        if text == self._shown:
            return
        if self._in_notebook:
            display = sys.modules["IPython.display"]
            bundle = {"text/plain": text, "text/html": f'<progress value="{done}" max="{now.total}"></progress> {text}'}
            (display.display if first else display.update_display)(
                bundle, raw=True, display_id=f"paretogrid-{self._started}")
        elif self._on_terminal:
            filled = _BAR_WIDTH * done // max(now.total, 1)
            line = f"\r[{'#' * filled:{_BAR_WIDTH}}] {text:{len(self._shown)}}"
            print(line, end="", file=sys.stderr, flush=True)
        self._shown = text

    def warn(self, text: str) -> None:
        if self._on_terminal and self._shown:
            print("\r" + " " * (_BAR_WIDTH + 3 + len(self._shown)), end="\r", file=sys.stderr)
            self._shown = ""
        warn(text)


class Text(str):
    """Text that a notebook or a prompt shows as it is, without quotes."""

    def __repr__(self) -> str:
        return str.__str__(self)


class Figures(Mapping[str, str]):
    """Figures of a report as SVG, by name. A notebook shows them.

    >>> results.figures("convergence-zdt1*")
    """

    def __init__(self, drawings: Mapping[str, str]) -> None:
        self._drawings = drawings

    def __getitem__(self, name: str) -> str:
        return self._drawings[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._drawings)

    def __len__(self) -> int:
        return len(self._drawings)

    def __repr__(self) -> str:
        return f"<paretogrid.Figures {', '.join(self)}>"

    def _repr_html_(self) -> str:
        return page(images(self))


def images(figures: Mapping[str, str]) -> str:
    """As images, the figures' own styles and ids cannot meet the page's or each other's."""
    return "".join(f'<img alt="{html.escape(name)}" title="{html.escape(name)}" '
                   f'src="data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}">'
                   for name, svg in figures.items())


def paragraphs(kind: str, texts: Iterable[str]) -> str:
    return "".join(f'<p class="{kind}">{html.escape(text)}</p>' for text in texts)


def page(*parts: str) -> str:
    # The last two classes keep a $ in a user's name from starting a formula.
    return f'<div class="paretogrid tex2jax_ignore mathjax_ignore">{_STYLE}{"".join(parts)}</div>'
