"""What changes a fingerprint, and what does not."""

import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

from paretogrid._fingerprint import Fingerprint

# Each program defines f. It is tried with 1 and with 2 for the $, in its main file or in another.
EDITS = {
    "body": "def f(x): return x * $",
    "global": "K = $\ndef f(x): return [x * K for _ in x]",
    "callee": "def g(x): return f(x) + $\ndef f(x): return g(x)",
    "any global": "def g(): return $\ndef f(x): return globals()[x]()",
    "closure": "def make(k): return lambda x: x * k\nf = make($)",
    "default": "K = $\ndef f(x, *, k=K): return k",
    "lambdas on a line": "f = [None, lambda x: x + x, lambda x: x - x][$]",
    "nested lambdas": "g = lambda: lambda: 0\nf = [None, g, g()][$]",
    "partial": "import functools\nf = functools.partial(max, $)",
    "cached": "import functools\n@functools.lru_cache(None)\ndef g(): return $\ndef f(x): return g()",
    "context": "import contextlib\n@contextlib.contextmanager\ndef g(): yield $\ndef f(x): return g()",
    "callable": "class C:\n def __call__(self): return self.k\nf = C()\nf.k = $",
    "slots": "class C:\n __slots__ = 'k',\nf = C()\nf.k = $",
    "method": "class B:\n @property\n def k(self): return $\nclass C(B):\n def m(self): return self.k\nf = C().m",
    "dataclass": "import dataclasses as d\n@d.dataclass\nclass f:\n k: list = d.field(default_factory=lambda: [$])",
    "named tuple": "import collections\nf = collections.namedtuple('P', 'k')($)",
    "enum": "import enum\nclass f(enum.Enum):\n A = $",
    "installed object": "import fractions\nf = fractions.Fraction($, 7)",
    "installed function": "import math\nf = [None, math.sin, math.cos][$]",
    "array": "import numpy\nA = numpy.zeros(5000)\nA[2500] = $\ndef f(x): return A @ x",
    "strided array": "import numpy\nf = numpy.array([(0, 0), (0, $)], 'i1,f8')[::-1]",
    "vectorize": "import numpy\nf = numpy.vectorize(lambda x: x * $)",
    "seeded generator": "import numpy\nR = numpy.random.default_rng($)\ndef f(x): return R.random()",
    "set": "S = {'a', 'b', 'c', 'd$', ('e', 1)}\ndef f(x): return x in S or x in {'p', 'q', 'r'}",
    "cycle": "f = [$]\nf.append({'again': f})",
    "no source": "exec('def f(x): return x in {\"p\", \"q\", \"r\"} or (lambda: $)')",
    "file name": "import os\nP = os.path.join(os.path.dirname(__file__), 'data$.csv')\ndef f(x): return open(P)",
    "from module": "from helper import g\ndef f(x): return g() --- def g(): return K\nK = $",
    "module": "import helper\ndef f(x): return getattr(helper, x) --- K = $",
    "set in module": "import helper\nhelper.K = $\ndef f(x): return helper.g() --- def g(): return K",
    "lazy": "def f(x):\n import helper --- import pack.inner --- K = $",
    "lazy member": "def f(x):\n from pack import inner --- pass --- K = $",
    "lazy relative": "from pack.inner import f --- pass --- def f(x):\n from . import last --- K = $",
    "by name": "import importlib\ndef f(x): return importlib.import_module('helper') --- K = $",
}
NO_EDITS = {
    "comment": "def f(x): return x  # $",
    "docstring": "class f:\n '$'\n def m(self):\n  '$'\n  return 0",
    "annotation": "def f(x: 'T$'): return x",
    "another function": "def g(x): return $\ndef f(x): return x",
    "another lambda": "f, g = lambda x: x, lambda x: $",
    "its name": "def g$(x): return x\nf = g$",
    "comment in a module": "def f(x):\n import helper --- '$'\nK = 0  # $",
    "unused module": "import helper\ndef f(x): return x --- K = $",
    "process": """import logging, os, pathlib, random, tempfile, threading, time, numpy
from random import uniform
HERE, LOG, LOCK = pathlib.Path(__file__).parent, logging.getLogger(__name__), threading.Lock()
START = time.time()
NAME = f'job-{os.getpid()}-{START}'
WORK = {'folder': tempfile.mkdtemp(dir=HERE)}
R, S = random.Random(), numpy.random.default_rng()
def f(x): return HERE, LOG, LOCK, START, NAME, WORK, R, S, uniform, __file__""",
}


def fingerprint(program, value, run_name="__main__"):
    with tempfile.TemporaryDirectory() as folder:
        os.mkdir(os.path.join(folder, "pack"))
        for name, text in zip(["main", "helper", "pack/inner", "pack/last"], program.split(" --- ")):
            pathlib.Path(folder, name + ".py").write_text(text.replace("$", str(value)) + "\n")
        module = type(sys)(run_name)
        module.__file__ = os.path.join(folder, "main.py")
        before = dict(sys.modules)
        sys.path.insert(0, folder)
        sys.modules[run_name] = module
        try:
            exec(compile(pathlib.Path(module.__file__).read_text(), module.__file__, "exec"), vars(module))
            return Fingerprint(module.f).text
        finally:
            sys.path.pop(0)
            for name in [run_name, "helper", "pack", "pack.inner", "pack.last"]:
                sys.modules.pop(name, None)
            sys.modules["__main__"] = before["__main__"]


def everything():
    return [f"{name}: {fingerprint(program, 1)}" for name, program in {**EDITS, **NO_EDITS}.items()]


class Fingerprints(unittest.TestCase):
    def test_edits(self):
        for name, program in EDITS.items():
            with self.subTest(name):
                self.assertNotEqual(fingerprint(program, 1), fingerprint(program, 2))
                self.assertEqual(fingerprint(program, 1), fingerprint(program, 1, "imported"))

    def test_no_edits(self):
        for name, program in NO_EDITS.items():
            with self.subTest(name):
                self.assertEqual(fingerprint(program, 1), fingerprint(program, 2))

    def test_layout(self):
        self.assertEqual(fingerprint("def f(x): return g(x,'a')", 1),
                         fingerprint('\n\ndef f(\n  x,\n):\n\n    return (g(\n x, "a"))', 1))

    def test_other_processes(self):
        for seed in "12":
            printed = subprocess.check_output([sys.executable, __file__, "print"], text=True,
                                              env={**os.environ, "PYTHONHASHSEED": seed})
            self.assertEqual(printed.splitlines(), everything())


if sys.argv[1:] == ["print"]:
    print(*everything(), sep="\n")
else:
    unittest.main()
