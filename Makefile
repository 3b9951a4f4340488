PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: run test lint wheel bench

run: $(VENV)/has-app
	$(BIN)/python -m rqmc_ui.cli.main

test: $(VENV)/has-test
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

lint: $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

wheel: $(VENV)/has-test
	$(BIN)/python -m tools.check_wheel

bench: $(VENV)/has-bench
	$(BIN)/python -m benchmarks

$(VENV)/has-app: requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"RQMC Lab needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet -r requirements.txt
	touch $@

# The stem names an extra in pyproject.toml.
$(VENV)/has-%: pyproject.toml $(VENV)/has-app
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
