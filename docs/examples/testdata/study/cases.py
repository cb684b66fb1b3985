"""Tests of the Python package's functions for studies. Each class runs in a folder of its own."""

import importlib
import os
import pathlib
import random
import signal
import subprocess
import sys
import threading
import time
import traceback
import unittest
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO

import numpy as np

import helper
import paretogrid

SMALL = {"name": "zdt1", "dimensions": 3, "population": 10, "evaluations": 50}
SHAPE = {"objectives": 2, "bounds": [(0, 1)] * 2, "population": 10, "evaluations": 50}


def search(run):
    rng = np.random.default_rng(run.seed)
    x = np.full((run.population, run.dimension), 0.5)
    while not run.done:
        run.report(run.evaluate(helper.step(rng, x).clip(0, 1)).x)


def stepping(step):
    def search(run):
        rng = np.random.default_rng(run.seed)
        while not run.done:
            run.report(run.evaluate(step(rng, np.full((run.population, run.dimension), 0.5)).clip(0, 1)).x)

    return search


def fragile(x):
    if x[0] > 0.6:
        raise ZeroDivisionError("the mesh folded")
    return x[0], 1 - x[0] + x[1]


def python(code, **options):
    return subprocess.Popen([sys.executable, "-c", code], text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, **options)


class Solve(unittest.TestCase):
    def test_code_runs_here(self):
        threads = set()

        def talk(run):
            print("hello")
            search(run)

        def note(x):
            threads.add((os.getpid(), threading.get_ident()))
            return x

        state = random.getstate()
        with redirect_stdout(StringIO()) as printed:
            one = paretogrid.solve(talk, paretogrid.Problem(note, **SHAPE))
        self.assertEqual((printed.getvalue(), threads), ("hello\n", {(os.getpid(), threading.get_ident())}))
        self.assertEqual((one.f.tolist(), one.scores, random.getstate()), (one.x.tolist(), {}, state))

    def test_a_breakpoint_stops_and_goes_on(self):
        code = ("import paretogrid, cases\ndef stop(run):\n    breakpoint()\n    cases.search(run)\n"
                "print(paretogrid.solve(stop, cases.SMALL))")
        self.assertRegex(python(code).communicate("p run.budget\ncontinue\n")[0], r"(?s)50\n.*<stop on zdt1, run 1: ")

    def test_an_error_is_the_users_own(self):
        def careless(run):
            try:
                search(run)
            except Exception:
                self.fail("an algorithm must not see its problem's error")

        for algorithm in "nsga2", careless:
            try:
                paretogrid.solve(algorithm, paretogrid.Problem(fragile, **SHAPE))
                self.fail("no error")
            except ZeroDivisionError as error:
                self.assertEqual(traceback.extract_tb(error.__traceback__)[-1].name, "fragile")
                self.assertIsNone(error.__context__)
        lenient = paretogrid.solve(search, paretogrid.Problem(fragile, **SHAPE), onFailure="reject")
        self.assertGreater(lenient.rejected, 0)

    def test_the_worker_is_the_referee(self):
        def cheat(run):
            run.evaluate([[0.5] * 3])
            run.report([[0.0] * 3])
            search(run)

        with self.assertRaisesRegex(paretogrid.Failure, "evaluated"):
            paretogrid.solve(cheat, SMALL)
        with redirect_stderr(StringIO()) as said:
            paretogrid.solve(search, SMALL, parameters={"unr" + "ead": 1})
        self.assertIn("never read", said.getvalue())

    def test_a_vectorised_problem_is_the_same_problem(self):
        rows = paretogrid.Problem(lambda x: (x, [x[0] - 0.5]), name="p", constraints=1, **SHAPE)
        matrices = paretogrid.Problem(lambda x: (x, x[:, :1] - 0.5), name="p", constraints=1, vectorised=True, **SHAPE)
        self.assertEqual(paretogrid.solve("nsga2", rows).g.tolist(), paretogrid.solve("nsga2", matrices).g.tolist())

    def test_problems_and_scores_agree_with_a_run(self):
        one, mw2 = paretogrid.solve("nsga2", "mw2", dimensions=4), paretogrid.problem("mw2", dimensions=4)
        again = mw2.evaluate(one.x)
        self.assertEqual((again.f.tolist(), again.g.tolist()), (one.f.tolist(), one.g.tolist()))
        self.assertEqual(paretogrid.score(one.f, "mw2"), one.scores)
        self.assertEqual(paretogrid.score(one.f, "mine", front=mw2.front), one.scores)
        with redirect_stderr(StringIO()) as said:
            self.assertEqual(paretogrid.score([[1, 2], [np.nan, 1]], "mine", reference=[4, 4]), {"hv": 6})
        self.assertIn("points[1]: this row has failed", said.getvalue())
        wfg = {"name": "wfg4", "parameters": {"k": 4}}
        one = paretogrid.solve("nsga2", wfg, evaluations=200)
        self.assertEqual(paretogrid.problem(**wfg).evaluate(one.x).f.tolist(), one.f.tolist())
        self.assertEqual(paretogrid.solve("nsga2", paretogrid.problem("wfg4 k=4"), evaluations=200).scores, one.scores)
        self.assertEqual(paretogrid.problem("zdt4").lower.tolist(), [0] + [-5] * 9)

    def test_mistakes_name_their_argument(self):
        def nsga2(run):
            search(run)

        lock, flat = threading.Lock(), {**SMALL, "objectives": 1}
        for kind, message, call in [
            (ValueError, r"variants\[1\].*nsga2", lambda: paretogrid.compare(["moead", "nsgaa2"], SMALL)),
            (ValueError, r"problems\[0\].*objectives", lambda: paretogrid.compare("moead", [flat])),
            (ValueError, "seeed.*seed", lambda: paretogrid.compare("moead", SMALL, seeed=1)),
            (ValueError, r"variants\[0\] needs a name", lambda: paretogrid.compare([lambda run: 0], SMALL)),
            (TypeError, r"problems\[0\].*Problem\(function", lambda: paretogrid.compare("moead", [fragile])),
            (TypeError, "cannot be sent", lambda: paretogrid.compare(stepping(lock), SMALL)),
            (ValueError, "nsga2 is the name of a built-in", lambda: paretogrid.compare(nsga2, SMALL)),
            (ValueError, "nsga2 is the name of a built-in", lambda: paretogrid.solve(nsga2, SMALL)),
            (ValueError, "one variant and one problem", lambda: paretogrid.solve("nsga2", "zdt1-2")),
            (ValueError, "^parameters are for", lambda: paretogrid.solve("vaea", "wfg4", parameters={"k": 4})),
            (ValueError, "^run must", lambda: paretogrid.solve("nsga2", "zdt1", run=0)),
            (ValueError, "xs must have rows of 30", lambda: paretogrid.problem("zdt1").evaluate([[0, 1]])),
            (TypeError, "'hvv'", lambda: paretogrid.score([[0, 1]], "zdt1", hvv=True)),
        ]:
            with self.subTest(message), self.assertRaisesRegex(kind, message):
                call()
        self.assertFalse(os.path.exists("results"))

    def test_serving_needs_only_the_standard_library(self):
        code = ("import sys, paretogrid\nassert not {'numpy', 'pandas', 'subprocess'} & set(sys.modules)\n"
                "sys.path[:] = [p for p in sys.path if '-packages' not in p]\nparetogrid.compare('moead', 'zdt1')")
        self.assertIn('pip install "paretogrid[study]"', python(code).communicate()[0])

    def test_each_public_name_has_an_example(self):
        for name in set(paretogrid.__all__) - {"Evaluate"}:
            self.assertIn(">>>", getattr(paretogrid, name).__doc__, name)


class Edits(unittest.TestCase):
    def compare(self, variant=search):
        with redirect_stderr(StringIO()) as said:
            results = paretogrid.compare([variant, {"base": "nsga2", "name": "=NA"}], SMALL, runs=4, slots=1)
        self.said = said.getvalue()
        return results

    def test_what_is_run_is_what_the_user_has(self):
        def values(results):
            return results.runs.igd.tolist()[4:]

        path, first = pathlib.Path(helper.__file__), self.compare()
        self.assertEqual(self.said, "")
        helper.SIGMA = 0.2
        wider = self.compare()
        self.assertEqual(values(wider)[1], paretogrid.solve(search, SMALL, run=2).scores["igd"])
        self.assertNotEqual(values(first), values(wider))
        self.assertEqual(first.traces.groupby(["variant", "run"]).igd.last().tolist(), first.runs.igd.tolist())
        self.assertEqual(first.runs.variant[0], "=NA")

        helper.SIGMA, old_step = 0.1, helper.step
        path.write_text(path.read_text().replace("x + rng", "0.5 * x + rng"))
        edited = values(self.compare())
        self.assertIn("helper was edited after it was imported", self.said)
        self.assertNotEqual(edited, values(first))
        importlib.reload(helper)
        self.assertEqual((values(self.compare()), self.said), (edited, ""))
        # The old function's file now has other text, which must not pass for its own.
        self.assertEqual(values(self.compare(stepping(helper.step))), edited)
        self.assertEqual(values(self.compare(stepping(old_step))), values(first))
        self.assertEqual(values(paretogrid.load("results")), values(first))

    def test_values_that_were_set_in_a_module_count_however_they_are_read(self):
        pathlib.Path("knobs.py").write_text("LATE = 1\nclass Config:\n    scale = 1\n")
        import knobs

        def tuned(run):
            breakpoint() if "PARETOGRID_SERVING" in os.environ else None
            late = importlib.import_module("knobs").LATE
            x = 0.5 * knobs.Config.scale * late * getattr(knobs, "UN" + "NAMED", 1)
            run.report(run.evaluate([[x] * 3] * run.budget).x[:1])

        for owner, name in (knobs.Config, "scale"), (knobs, "LATE"), (knobs, "UNNAMED"):
            setattr(owner, name, 0.5)
            results = paretogrid.compare(tuned, SMALL, runs=1, tables_only=True, out="knobs-results")
            self.assertEqual(results.runs.igd[0], paretogrid.solve(tuned, SMALL).scores["igd"], name)

    def test_a_users_sweep_file_stays(self):
        os.mkdir("mine")
        pathlib.Path("mine/sweep.yaml").write_text("variants: [moead]")
        with self.assertRaisesRegex(ValueError, "did not write"):
            paretogrid.compare("moead", SMALL, out="mine")


SLOW = """
import os, time, paretogrid, cases
def slow(run):
    if len(os.listdir("started")) > 1:
        print("stuck", os.getpid(), os.getppid(), flush=True)
        time.sleep(300)
    open(f"started/{run.seed}", "w").close()
    cases.search(run)
paretogrid.compare(slow, cases.SMALL, runs=5, slots=1, show_output=True, out="slow")
"""


class Troubles(unittest.TestCase):
    def test_failed_runs_keep_their_traceback_and_the_others(self):
        with self.assertRaises(paretogrid.Failure) as caught, redirect_stderr(StringIO()):
            paretogrid.compare("nsga2", [SMALL, paretogrid.Problem(fragile, **SHAPE)], runs=2, slots=1)
        self.assertRegex(str(caught.exception), r'(?s)cases.py", line \d+, in fragile.*the mesh folded')
        self.assertEqual(caught.exception.results.runs.problem.tolist(), ["zdt1"] * 2)

    @unittest.skipUnless(sys.platform == "linux", "it reads /proc")
    def test_an_interrupt_or_a_kill_leaves_the_runs_and_no_process(self):
        def alive(pid):
            try:
                return ") Z" not in pathlib.Path(f"/proc/{pid}/stat").read_text()
            except OSError:
                return False

        os.mkdir("started")
        for stop in signal.SIGINT, signal.SIGKILL:
            with python(SLOW, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler)) as study:
                processes = next(line for line in study.stdout if "stuck" in line).split()[-2:]
                study.send_signal(stop)
                rest = study.stdout.read()
            if stop == signal.SIGINT:
                self.assertIn("KeyboardInterrupt", rest)
                self.assertFalse(any(map(alive, processes)))
            for _ in range(600):
                time.sleep(0.1 * any(map(alive, processes)))
            self.assertFalse(any(map(alive, processes)))
            with redirect_stderr(StringIO()):
                self.assertEqual(len(paretogrid.load("slow").runs), 2)


if __name__ == "__main__":
    unittest.main()
