PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
# These files mark an environment that runs symctrl, and one that has the development tools too.
READY := .venv/.ready
DEV := .venv/.dev

.PHONY: demo test lint typeset examples bench stub reference

demo: $(READY)
	mkdir -p build
	$(BIN)/symctrl solve worked_examples/demo.toml
	$(BIN)/symctrl solve worked_examples/demo.toml -o build/demo.tex
	@echo "The same solutions, in LaTeX: build/demo.tex"

test: $(DEV)
	$(BIN)/python -m pytest -n 2

lint: $(DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

typeset: $(READY)
	$(BIN)/python tools/typeset_check.py --jobs 2 worked_examples

examples: $(READY)
	mkdir -p build
	$(BIN)/python tools/booklet.py worked_examples/*.toml -o build/examples.pdf

bench: $(READY)
	$(BIN)/python benchmarks/run.py

stub: $(DEV)
	$(BIN)/python tools/write_stub.py

reference: $(READY)
	$(BIN)/python tools/write_reference.py

$(READY): pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(PIP) .
	$(BIN)/python -m compileall -q symctrl
	touch $@

$(DEV): $(READY)
	$(PIP) ".[dev]"
	touch $@
