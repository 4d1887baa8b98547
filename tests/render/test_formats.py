import pickle
import re
import subprocess
import sys

import pytest

import symctrl
from symctrl.classroom.printing import Printer
from symctrl.errors import NoPdf
from symctrl.render import formats
from symctrl.render.document import Options


@pytest.mark.parametrize(("path", "format"), [("a.TEX", "latex"), ("b.c.html", "html"), ("a.pdf", "pdf"), ("a", None)])
def test_the_extension_names_the_format(path, format):
    assert formats.format_of(path) == format


@pytest.mark.parametrize("format", formats.FORMATS)
def test_a_format_is_known_by_the_files_that_it_names(format):
    assert formats.format_of(Printer(format, Options()).file_name("page")) == format


def test_the_source_survives_the_way_back_from_a_worker():
    assert pickle.loads(pickle.dumps(NoPdf("no engine", "source"))).source == "source"


@pytest.mark.parametrize("format", ["text", "latex", "markdown", "html"])
def test_questions_give_nothing_away(exercise_of, format):
    options = Options(show="questions", style="exam")
    printed = formats.render_exercise(
        exercise_of("place", options, A="[0 1; 0 0]", B="[0; 1]", poles="-31, -37"), format, options
    )
    assert "31" in printed
    assert str(31 * 37) not in printed


def test_a_plain_page_imports_nothing_heavy():
    code = """
import sys
from symctrl.derivation.engine import solve
from symctrl.derivation.problem import pose
import symctrl
from symctrl.render import formats
from symctrl.render.document import Document, Options
from symctrl.render.outline import outline
from symctrl.tasks import load
options = Options(plot=True)
page = outline(solve(pose(load("inverse-laplace"), {"F": "1/(s^2 + 2s + 5)"})), options)
for format in ("text", "latex", "markdown", "html"):
    formats.render(Document((page,)), format, options)
print({"rich", "latexcodec", "latex2mathml", "matplotlib", "numpy", "sympy"} & set(sys.modules))
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


def test_the_notebook_runs_and_its_solutions_typeset_themselves(tool):
    pytest.importorskip("matplotlib").use("Agg")
    pictures = tool("refresh_pictures")
    results = [x["data"] for cell in pictures.rerun(pictures.NOTEBOOK)["cells"] for x in cell.get("outputs", ())]
    assert "\\boxed{e^{At} =" in "".join(results[0]["text/markdown"])
    assert "image/png" in results[-1]


def test_a_numeric_result_in_a_tasks_own_box_is_not_passed_off_as_a_fraction():
    solution = symctrl.steer("[0 1 0; 0 0 1; -1 -1 0]", "[0; 0; 1]", xf="[1; 0; 0]", t_final=1)
    box = solution.latex(show="answers")
    assert r"\approx 688.45" in box
    assert not re.search(r"\d{12}", box)
