PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: demo test lint typeset examples bench stub

demo: $(READY)
	mkdir -p build
	$(BIN)/symctrl solve worked_examples/demo.toml
	$(BIN)/symctrl solve worked_examples/demo.toml -o build/demo.tex
	@echo "The same solutions, in LaTeX: build/demo.tex"

test: $(READY)
	$(BIN)/python -m pytest -n 2

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

typeset: $(READY)
	$(BIN)/python tools/typeset_check.py worked_examples/*.toml

examples: $(READY)
	mkdir -p build
	$(BIN)/python tools/booklet.py worked_examples/*.toml -o build/examples.pdf

bench: $(READY)
	$(BIN)/python benchmarks/run.py

stub: $(READY)
	$(BIN)/python tools/write_stub.py

$(READY): pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	$(BIN)/python -m compileall -q symctrl
	touch $@
