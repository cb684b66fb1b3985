"""A variant's parameters, which notice when they cannot have had the effect that was meant."""

from __future__ import annotations

import json
from typing import Any, Callable, Dict, Iterable, Iterator

# A sweep file has these as text, where a reader may expect false or null.
_DENIALS = {"no", "n", "off", "false", "none", "null"}


class _Denial(str):
    """Text such as "no", which notes whether it was taken for true, or understood as text."""

    name = ""
    mistaken = understood = False

    def __bool__(self) -> bool:
        self.mistaken = True
        return True

    def __eq__(self, other: object) -> bool:
        self.understood |= isinstance(other, str)
        self.mistaken |= other is False
        return str.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return str.__hash__(self)

    def lower(self) -> str:
        self.understood = True
        return str.lower(self)

    def __deepcopy__(self, memo: object) -> _Denial:
        return self

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return str, (str(self),)


class Parameters(Dict[str, Any]):
    """A dict that notes which names were asked for. Whatever goes through all of it has asked for all."""

    def __init__(self, text: bytes) -> None:
        self._denials: list[_Denial] = []
        super().__init__(json.loads(text, object_hook=self._watch_denials))
        self._given: set[object] = {*super().keys()}
        self._asked: set[object] = set()

    def _watch_denials(self, values: dict[str, object]) -> dict[str, object]:
        for name, value in values.items():
            if isinstance(value, str) and value.lower() in _DENIALS:
                values[name] = denial = _Denial(value)
                denial.name = name
                self._denials.append(denial)
        return values

    def __reduce__(self) -> tuple[type, tuple[dict[str, Any]]]:
        return dict, (dict(self),)

    def warnings(self, code: Iterable[str]) -> Iterator[str]:
        """What to say after a run. A name that the code has is no misspelling, though this run had no use for it."""
        for name in sorted(map(str, self._given - self._asked)):
            if not any(f'"{name}"' in text or f"'{name}'" in text for text in code):
                yield f"The program never read the parameter {name}, so it has no effect.{self._suggestion(name)}"
        for denial in self._denials:
            if denial.mistaken and not denial.understood:
                yield (f'The parameter {denial.name} is the text "{denial}", which the program took for true. '
                       f"Write {'null' if str.lower(denial) in ('none', 'null') else 'false'}, without quotes.")

    def _suggestion(self, name: str) -> str:
        import difflib

        missing = sorted(asked for asked in self._asked - self._given if isinstance(asked, str))
        return "".join(f" It asked for {close}." for close in difflib.get_close_matches(name, missing, 1))


def _noting(method: Callable[..., object], of_one: bool) -> Callable[..., object]:
    def note_and_call(self: Parameters, *args: object) -> object:
        self._asked.update(args[:1] if of_one else self._given)
        return method(self, *args)

    return note_and_call


for _name in "__getitem__ __contains__ __delitem__ get pop setdefault".split():
    setattr(Parameters, _name, _noting(getattr(dict, _name), of_one=True))
# With an __iter__ of its own, ** and dict() go through these too.
for _name in "__iter__ __reversed__ __eq__ __ne__ __or__ __ror__ keys values items copy popitem".split():
    if hasattr(dict, _name):
        setattr(Parameters, _name, _noting(getattr(dict, _name), of_one=False))
