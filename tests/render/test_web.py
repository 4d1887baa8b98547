import json
import os
import re
import shutil
import subprocess
from base64 import b64encode
from hashlib import sha256
from html import unescape
from xml.etree import ElementTree

import pytest

from symctrl.render import formats
from symctrl.render.document import Document, Options

FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
    *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
]
PROBE = """addEventListener("load", () => {
  const seen = (selector) => [...document.querySelectorAll(selector)].filter((x) => x.getClientRects().length);
  const visible = [seen(".step").length];
  for (const name of [".next", ".next", ".all"]) {
    document.querySelector(name).click();
    visible.push(seen(".step").length);
  }
  const [top, bottom] = [...seen("mfrac")[0].children].map((x) => x.getBoundingClientRect());
  document.body.textContent = JSON.stringify({
    visible,
    steps: document.querySelectorAll(".step").length,
    stacked: top.bottom <= bottom.top,
    plots: seen("svg.chart").length,
    narrow: seen(".narrow").length,
    overflow: document.documentElement.scrollWidth - innerWidth,
    fetched: performance.getEntriesByType("resource").length,
  });
});"""


@pytest.fixture(scope="module")
def page(exercise_of):
    options = Options(plot=True)
    exercise = exercise_of("place", options, A="[0 1; -3 -4]", B="[1; beta]", poles="-3, -4")
    return formats.render(Document((exercise,), title="Homework"), "html", options)


def chromium(html, folder, *flags):
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        pytest.skip("Chromium is not installed")
    (folder / "page.html").write_text(html, encoding="utf-8")
    command = [program, *FLAGS, f"--user-data-dir={folder / 'profile'}", *flags, (folder / "page.html").as_uri()]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout


def test_maths_renders_and_steps_reveal_on_a_small_screen(page, tmp_path):
    digest = b64encode(sha256(PROBE.encode()).digest()).decode()
    probed = page.replace("script-src", f"script-src 'sha256-{digest}'").replace("</body>", f"<script>{PROBE}</script>")
    dom = chromium(probed, tmp_path, "--window-size=400,800", "--dump-dom")
    found = json.loads(unescape(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1]))
    assert found["steps"] > 3
    assert found["visible"] == [0, 1, 2, found["steps"]]
    assert found["stacked"]
    assert found["plots"] > 0
    assert found["narrow"] > 0
    assert found["overflow"] <= 0
    assert found["fetched"] == 0


def test_print_shows_every_step(page, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    chromium(page, tmp_path, f"--print-to-pdf={tmp_path / 'page.pdf'}")
    words = subprocess.run(["pdftotext", tmp_path / "page.pdf", "-"], capture_output=True, encoding="utf-8").stdout
    assert "Controllability" in words
    assert "Answer" in words
    assert "Show step" not in words


def test_the_page_refers_to_nothing_outside_itself(page):
    assert not re.search(r"https?:|\bsrc=|url\(|@import|href=\"(?!data:)", page)


def test_mathml_is_well_formed(awkward):
    children = {"mfrac": 2, "msub": 2, "msup": 2, "msubsup": 3, "munder": 2, "mover": 2, "munderover": 3, "mroot": 2}
    formulas = re.findall(r"<math.*?</math>", formats.render(Document((awkward,)), "html", Options()))
    elements = [x for formula in formulas for x in ElementTree.fromstring(formula).iter() if x.tag in children]
    assert {x.tag for x in elements} == set(children)
    assert all(len(x) == children[x.tag] for x in elements)


def test_markdown_holds_nothing_that_github_would_change_or_bar(awkward):
    source = formats.render(Document((awkward,)), "markdown", Options())
    displays = re.findall(r"\n\n\$\$\n(.*?)\n\$\$(?=\n)", source, re.DOTALL)
    assert 2 * len(displays) == source.count("$$") > 40
    assert not re.search(r"\\operatorname|\\[{},;!]|\\\\(?!\n)|[<>*]|\}_|\n\n|\n[-+] ", "\n".join(displays))
