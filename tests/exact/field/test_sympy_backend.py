import os
import subprocess
import sys

SCRIPT = """
import sys
import symctrl

gain = symctrl.place("[0 1; -3 -4]", "[1; beta]", poles=[-3, -4])
X = symctrl.expm("[0 1 0; 0 0 1; -1 -2 -3]")
print(len(gain.cases), gain.at(beta=0).answer["K"].tolist(), all(check.holds for check in X.checks))
"""


def test_the_main_job_runs_where_flint_cannot_be_imported(tmp_path):
    (tmp_path / "flint.py").write_text("raise ImportError('no FLINT here')")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}
    done = subprocess.run([sys.executable, "-c", SCRIPT], env=environment, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "3 [[3, 1]] True"
