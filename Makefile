PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
LOWEST = $(VENV)-lowest
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile
# Each worker has one core, where threads of linear algebra would only get in each other's way.
PYTEST = OPENBLAS_NUM_THREADS=1 $(1)/bin/python -m pytest --numprocesses 2 --dist worksteal

# Installing writes no bytecode, since most modules are never imported. So importing must write it.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-lowest lint docs bench pictures install-checks

demo: $(VENV)/package.stamp
	$(BIN)/uncres evaluate road7
	$(BIN)/uncres compare road7
	$(BIN)/uncres design road20

test: $(VENV)/test.stamp
	$(call PYTEST,$(VENV))

# The old releases call what their own dependencies have since deprecated, which is no fault of ours.
test-lowest: $(BIN)/uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip install --quiet --python $(LOWEST) --resolution lowest-direct --editable ".[test]"
	$(call PYTEST,$(LOWEST)) -W ignore::DeprecationWarning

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

# All that test, lint and docs need, in one step. uv takes a quarter of pip's time.
install-checks: $(BIN)/uv
	$(BIN)/uv pip install --quiet --python $(VENV) --editable ".[test,lint,docs]"
	@touch $(VENV)/package.stamp $(VENV)/test.stamp $(VENV)/lint.stamp $(VENV)/docs.stamp

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(BIN)/uv: | $(BIN)/python
	$(INSTALL) "uv>=0.8"

$(VENV)/package.stamp: pyproject.toml | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

$(VENV)/test.stamp $(VENV)/lint.stamp $(VENV)/docs.stamp $(VENV)/bench.stamp: $(VENV)/%.stamp: pyproject.toml | $(BIN)/python
	$(INSTALL) --editable ".[$*]"
	@touch $@
