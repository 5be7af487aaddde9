PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint docs bench pictures

demo: $(VENV)/package.stamp
	$(BIN)/uncres evaluate road7
	$(BIN)/uncres compare road7
	$(BIN)/uncres design road20

test: $(VENV)/test.stamp
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile

lint: $(VENV)/lint.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# mkdocstrings looks for ruff on the PATH, to wrap long signatures.
docs: $(VENV)/docs.stamp
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/mkdocs build --strict

bench: $(VENV)/bench.stamp
	$(BIN)/python -m benchmarks

pictures: $(VENV)/test.stamp
	$(BIN)/uncres evaluate road7 --out docs/road7.png > /dev/null
	$(BIN)/python -m tests.notebooks

$(VENV)/package.stamp: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/test.stamp $(VENV)/lint.stamp $(VENV)/docs.stamp $(VENV)/bench.stamp: $(VENV)/%.stamp: $(VENV)/package.stamp
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
