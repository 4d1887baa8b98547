"""Rebuild what shows real output: the picture of a page in docs/, and the results in the notebook.

It needs a TeX engine, pdftoppm and the `plot` extra.
"""

from __future__ import annotations

import ast
import io
import json
import subprocess
from base64 import b64encode
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib
from PIL import Image, ImageOps

import symctrl

ROOT = Path(__file__).parents[1]
NOTEBOOK = ROOT / "worked_examples" / "tour.ipynb"


def draw_page(target: Path) -> None:
    with TemporaryDirectory() as folder:
        pdf = Path(folder) / "page.pdf"
        symctrl.expm("[0 1; -5 -2]", method="laplace").save(pdf, preamble=r"\pagestyle{empty}")
        image = subprocess.run(["pdftoppm", "-png", "-r", "130", "-singlefile", pdf], check=True, capture_output=True)
    page = Image.open(io.BytesIO(image.stdout)).convert("L")
    ImageOps.expand(page.crop(ImageOps.invert(page).getbbox()), 40, "white").save(target, optimize=True)


def shown(value: Any) -> dict[str, Any]:
    """What a notebook would keep of a cell's value."""
    if hasattr(value, "savefig"):
        value.savefig(image := io.BytesIO(), format="png", dpi=70, metadata={"Software": None})
        return {"image/png": b64encode(image.getvalue()).decode()}
    for method, kind in (("_repr_markdown_", "text/markdown"), ("_repr_latex_", "text/latex")):
        if hasattr(value, method):
            return {kind: getattr(value, method)().splitlines(keepends=True)}
    return {"text/plain": repr(value).splitlines(keepends=True)}


def rerun(path: Path) -> dict[str, Any]:
    """The notebook with fresh results. Each of its cells ends in an expression."""
    notebook: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
    names: dict[str, Any] = {}
    for count, cell in enumerate((x for x in notebook["cells"] if x["cell_type"] == "code"), 1):
        *statements, last = ast.parse("".join(cell["source"])).body
        exec(compile(ast.Module(statements, []), path.name, "exec"), names)
        data = shown(eval(ast.unparse(last), names))
        cell["execution_count"] = count
        cell["outputs"] = [{"output_type": "execute_result", "execution_count": count, "data": data, "metadata": {}}]
    return notebook


if __name__ == "__main__":
    matplotlib.use("Agg")
    draw_page(ROOT / "docs" / "page.png")
    NOTEBOOK.write_text(json.dumps(rerun(NOTEBOOK), indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
