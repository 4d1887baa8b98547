"""Released command lines do what they did, and released answer files get the marks that they got."""

import shutil
import subprocess
import sys

import pytest

import symctrl
from tests.released import support
from tests.released.support import IN_PROCESS, RELEASES, each, read

every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


@each("commands.json")
def test_a_command_line(release, name, released, tmp_path):
    today = support.outcome(name, release / "files", tmp_path)
    assert today["status"] == released["status"], today["err"]
    assert not set(released.get("writes", ())) - set(today["writes"]), "these files are no longer written"
    assert not [text for text in released.get("prints", ()) if text not in today["out"]], "these are no longer printed"
    assert not [text for text in released.get("hides", ()) if text in today["out"]], "these are now printed"
    for path, types in released.get("fields", {}).items():
        # A list may be empty today, as that of the warnings.
        assert path in today["fields"] or path.endswith("[]"), f"the JSON has lost {path}"
        assert today["fields"].get(path, set()) <= set(types.split()), f"{path} held {types}"


@each("marks.json")
def test_the_marks_of_a_class(release, name, released):
    _, sheet, answers = name.split()
    today = support.marks(name, release / "files")
    in_python = symctrl.check(release / "files" / sheet, release / "files" / answers, **IN_PROCESS)
    assert list(today) == list(in_python) == list(released)
    for student, old in released.items():
        assert today[student]["marks"] == old["marks"], student
        assert {id: [x.verdict, x.score] for id, x in in_python[student].items()} == old["marks"], student
        assert [cell for cell in today[student]["row"].items() if cell[0] in old["row"]] == [*old["row"].items()]


@every_release
def test_a_template_keeps_its_meaning(release):
    """Its conditions leave one variant, so the answers are the same however the draws are made."""
    sheet = symctrl.generate(release / "files" / "one-variant.toml", seed=5, **IN_PROCESS)
    (marks,) = symctrl.check(sheet, release / "files" / "one-variant-answers.toml", **IN_PROCESS).values()
    assert {mark.verdict for mark in marks.values()} == {"correct"}


@every_release
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(release, encoding, tmp_path):
    shutil.copytree(release / "files", tmp_path, dirs_exist_ok=True)
    for path in (tmp_path / "homework.toml", tmp_path / "class" / "s1001.toml", *(tmp_path / "values").iterdir()):
        path.write_text(path.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    marks = symctrl.check(tmp_path / "homework.toml", tmp_path / "class" / "s1001.toml", **IN_PROCESS)["s1001"]
    released = read(release, "marks.json")["check homework.toml class/"]["s1001"]["marks"]
    assert {id: [x.verdict, x.score] for id, x in marks.items()} == released


def test_the_status_reaches_the_shell():
    done = subprocess.run([sys.executable, "-m", "symctrl", "no-such-task.toml"], capture_output=True)
    assert done.returncode == 2, done.stderr
