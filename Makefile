PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin

# The demo keeps its data in the checkout, away from any real data.
TOE_HOME ?= $(CURDIR)/.toe

.PHONY: demo test chaos deployment bench check compiled install schema requirements

demo: install
	TOE_HOME="$(TOE_HOME)" $(BIN)/toe demo --port $(PORT)

test: compiled
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder

chaos: compiled
	$(BIN)/pytest -m "" tests/chaos

# Builds and installs the package twice, so it needs the package index.
deployment: compiled
	$(BIN)/pytest -m slow --ignore tests/chaos

# SIZES=10000 measures one size only. The default needs 10 GB of disk.
bench: compiled
	$(BIN)/python -m tests.bench $(SIZES)

check: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	TOE_HOME="$(TOE_HOME)" $(BIN)/toe schema | diff -u docs/schema.graphql -

# As pip leaves an installed package. Under PYTHONDONTWRITEBYTECODE, every process would compile it again.
compiled: .venv/dev-installed
	$(BIN)/python -m compileall -q toe registration activation settlement

install: .venv/installed

schema: install
	TOE_HOME="$(TOE_HOME)" $(BIN)/toe schema > docs/schema.graphql

requirements: .venv/dev-installed
	$(BIN)/uv pip compile -q pyproject.toml --universal --python-version 3.11 --no-header -o requirements.txt
	$(BIN)/uv pip compile -q pyproject.toml --universal --python-version 3.11 --no-header --extra dev \
		--constraints requirements.txt --no-annotate -o requirements-dev.txt

.venv/installed: pyproject.toml requirements.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt -e .
	touch $@

.venv/dev-installed: .venv/installed requirements-dev.txt
	$(BIN)/pip install --quiet -r requirements-dev.txt
	touch $@
