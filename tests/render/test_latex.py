import re
import shutil

import pytest

from symctrl.errors import NoPdf
from symctrl.render import formats
from symctrl.render.document import Document, Exercise, Options, Paragraph, Typed
from symctrl.render.latex.text import escaped

HOST = "\\documentclass{article}\n\\usepackage{amsmath,amssymb}\n\\begin{document}\n%s\n\\end{document}\n"
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


@pytest.fixture(scope="module")
def gain(exercise_of):
    return exercise_of("place", A="[0 1; -3 -4]", B="[1; beta]", poles="-3, -4", points=4)


@pytest.mark.parametrize(
    ("style", "engine"),
    [("article", "pdflatex"), ("article", "lualatex"), ("exam", "pdflatex"), ("beamer", "pdflatex")],
)
def test_every_style_holds_what_is_awkward(awkward, gain, typeset, style, engine):
    source = formats.render(Document((gain, awkward), title="Homework"), "latex", Options(style=style))
    faults, words = typeset(source, engine)
    assert faults == []
    assert "Homework" in words
    assert "Controllability" in words


def test_a_fragment_can_be_input_twice_and_changes_nothing(awkward, gain, typeset):
    fragment = formats.render(Document((gain, awkward)), "latex", Options(fragment=True))
    assert not re.search(r"\\(newcommand|def|gdef|global|label|setcounter|usepackage)\b", fragment)
    faults, words = typeset(HOST % f"{fragment}\n{fragment}\nIndent \\the\\parindent")
    assert faults == []
    assert "Indent 15.0pt" in words


def test_one_switch_hides_the_solutions_of_an_exam(gain, typeset):
    source = formats.render(Document((gain,)), "latex", Options(style="exam"))
    faults, words = typeset(re.sub(r"(?m)^\\printanswers.*\n", "", source))
    assert faults == []
    assert "Total: 4 points" in words
    assert "Controllability" not in words


def test_source_lines_are_short_enough_to_edit(awkward):
    assert max(map(len, formats.render(Document((awkward,)), "latex", Options()).split("\n"))) <= 125


@needs_tex
def test_a_pdf_is_made_with_the_users_preamble_and_leaves_no_files(gain, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert formats.render(Document((gain,)), "pdf", Options(fragment=True)).startswith(b"%PDF")
    with pytest.raises(NoPdf, match=r"lacks absent-package\.sty"):
        formats.render(Document((gain,)), "pdf", Options(preamble=r"\usepackage{absent-package}"))
    with pytest.raises(NoPdf, match="shell escape is 0"):
        formats.render(Document(()), "pdf", Options(preamble=r"\errmessage{shell escape is \the\pdfshellescape}"))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("title", "engines"), [("Homework", "a PDF needs pdflatex"), ("Задание", "that need lualatex")]
)
def test_without_an_engine_the_source_is_kept(gain, tmp_path, monkeypatch, title, engines):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(NoPdf, match=f"{engines}.*install.*HTML") as error:
        formats.render(Document((gain,), title=title), "pdf", Options())
    assert title in error.value.source


@pytest.mark.parametrize("fragment", [False, True])
def test_latin_letters_need_only_pdflatex(typeset, fragment):
    letters = " ".join(x for x in map(chr, range(33, 0x180)) if escaped(x).isascii() and x != "$")
    assert set("ąęłżßéčő«") <= set(letters)
    document = Document((Exercise("", (Paragraph((Typed(letters),)),)),))
    source = formats.render(document, "latex", Options(fragment=fragment))
    assert typeset(HOST % source if fragment else source)[0] == []


@needs_tex
def test_the_typeset_check_names_the_problem_at_fault(tmp_path, capsys, tool):
    main = tool("typeset_check").main
    problem = '[[problem]]\nid = "{}"\ntask = "expm"\nA = "[0 1; 0 0]"\nstatement = "{}"\n'
    (tmp_path / "sheet.toml").write_text(problem.format("fine", "Short.") + problem.format("wide", f"${'x' * 200}$"))
    assert main([str(tmp_path), "--detail", "brief", "--only", "fine"]) == 0
    assert main([str(tmp_path), "--detail", "brief"]) == 1
    assert re.search(r"problem 'wide' \(expm\), line \d+: Overfull", capsys.readouterr().out)
