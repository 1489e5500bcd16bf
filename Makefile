PYTHON ?= python3
OLDEST_PYTHON ?= python3.11
BIN := .venv/bin
LOWEST := .venv-lowest
# Files in their own order, which keeps the tests that share a page or kernels together.
PARALLEL := -n 2 --dist loadfile --no-loadscope-reorder
# The app in a browser, and one use of each dependency.
SHORT_RUN := tests/app/test_panel_fixes.py tests/browser \
	tests/core/read/test_node_tables.py tests/core/read/test_graph_formats.py \
	tests/core/analysis/test_comparison.py tests/core/exporting/test_exporting.py tests/core/storage/test_saving.py \
	tests/core/storage/test_store.py tests/core/analysis/test_timeline.py tests/core/model/test_names.py

.PHONY: run test test-browser test-lowest lint lint-scripts

run: .venv/.installed
	$(BIN)/dircomm serve $(FILE)

test: .venv/.installed-dev
	$(BIN)/pytest $(PARALLEL) --ignore tests/browser

test-browser: .venv/.installed-dev
	$(BIN)/pytest $(PARALLEL) tests/browser

test-lowest: $(LOWEST)/.installed
	$(LOWEST)/bin/pytest $(SHORT_RUN)

lint: .venv/.installed-dev lint-scripts
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

lint-scripts: node_modules/.installed
	npm run --silent lint

node_modules/.installed: package.json
	npm install --no-audit --no-fund --ignore-scripts
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	touch $@ .venv/.installed

$(LOWEST)/.installed: pyproject.toml
	$(OLDEST_PYTHON) -m venv $(LOWEST)
	$(LOWEST)/bin/python .ci/lowest.py > $(LOWEST)/pins.txt
	$(LOWEST)/bin/python -m pip install --quiet -r $(LOWEST)/pins.txt -e . \
		axe-playwright-python hypothesis networkx playwright psutil pytest "pytest-xdist>=3.8"
	touch $@
