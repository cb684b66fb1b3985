"""Execute the example notebook with a real kernel, and check what it shows."""

import pathlib
import sys

import nbclient
import nbformat

notebook = nbformat.read(sys.argv[1], 4)
nbclient.NotebookClient(notebook, timeout=300).execute()
nbformat.write(notebook, "executed.ipynb")


def shown(start, kind):
    cell, = [cell for cell in notebook.cells if start in cell.source]
    return [output.data[kind] for output in cell.outputs if kind in output.get("data", {})]


outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
printed = [(output.name, output.text) for output in outputs if output.output_type == "stream"]
assert printed == [("stdout", "the last step size is 0.1426\n")], printed
assert len(shown("one.plot()", "image/png")) == 1
bar, page = shown("before = ", "text/html")
assert "42/42 runs, 42 new" in bar, bar
assert "Mean ranks" in page and "NSGA-II" in page and page.count("<img") == 4, page
assert "42/42 runs, 14 new" in shown("SHRINK = 0.96", "text/html")[0]
before, after = eval(shown("before.runs", "text/plain")[0].replace("np.float64", ""))
assert before != after
assert shown("results.figures", "text/html")[0].count("<img") == 2
assert len(shown("results.logs", "image/png")) == 1
assert r"\begin{table" in pathlib.Path("table.tex").read_text()
