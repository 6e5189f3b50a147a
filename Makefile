# make            rebuild every table and figure; ARGS="..." goes to Snakemake
# make test       lint, check types and layers, and run the quick tests; ARGS="..." goes to pytest
# make test-all   the same with the slow tests too
# make verify     rebuild in a scratch folder and compare with the committed tables
# make validate   run the costly studies of the library itself, which `make` leaves out
# make alternative COPULA=frank   rebuild both works under another copula, or under that of a .py file
# make benchmark  time the library beside a plain SciPy loop

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/installed
SNAKEMAKE := $(BIN)/python -m snakemake --logger=stress-strength --cores all
PYTEST := $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: all test test-all lint verify validate alternative benchmark

all: $(READY)
	$(SNAKEMAKE) $(ARGS)

validate: $(READY)
	$(SNAKEMAKE) validate $(ARGS)

# COPULA may be any path, so neither make nor the shell may read it as code.
unexport COPULA
alternative: export STRESS_STRENGTH_ALTERNATIVE := $(value COPULA)
alternative: $(READY)
	$(SNAKEMAKE) alternatives $(ARGS)

# --quick is -m "not slow", except that a -m in ARGS narrows it instead of replacing it.
test: lint
	$(PYTEST) --quick $(ARGS)

test-all: lint
	$(PYTEST) $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

verify: $(READY)
	$(BIN)/python -m stress_strength.replication.verify $(ARGS)

benchmark: $(READY)
	$(BIN)/python benchmarks/run.py $(ARGS)

$(READY): requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	touch $@

# Made only once, so that new pins do not lay another Python over it.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed. Name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
