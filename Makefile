PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: help run test lint typecheck spec vectors bench clean

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "make %-10s %s\n", $$1, $$2}' Makefile

run: $(VENV)/.run ## Solve the source's three worked problems
	@for name in linear-four-years tables-three-years chain-of-three; do \
		$(BIN)/dpref solve dpref/examples/$$name.json || exit; echo; done

ifdef SOLVER
test: $(VENV)/.run
	$(BIN)/dpref conform $(FLAGS) -- $(SOLVER)
else
test: $(VENV)/.test ## Run the tests, then the vectors on dpref; with SOLVER="...", on that alone
	@$(BIN)/pytest -q -s tests/golden/test_headline.py
	$(BIN)/pytest -q -n auto --dist worksteal
	@for only in "--exact --large" "--exact --model markov" "--tag discount" "--tag final" \
		"--tag discount --tag final" "--tag convex" "--tag loops" "--exact --model general"; do \
		printf 'dpref conform %-28s' "$$only"; \
		said=$$($(BIN)/dpref conform $$only --persistent --jobs 2 -- $(BIN)/dpref solve - --json) \
			|| { echo "$$said"; exit 1; }; \
		echo "$$said" | tail -n 1; done
endif

lint: $(VENV)/.lint ## Check all code with ruff
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

typecheck: $(VENV)/.lint ## Check the source with strict mypy
	$(BIN)/mypy

spec: $(VENV)/.run ## Refresh the generated parts of spec/ and README.md
	$(BIN)/python -m spec.tools

vectors: $(VENV)/.run ## Regenerate the test vectors
	$(BIN)/python -m tests.recipes

bench: $(VENV)/.bench ## Time dpref beside other solvers (about 10 minutes)
	@$(BIN)/python -m compileall -q dpref
	$(BIN)/python -m tests.benchmarks.run $(FLAGS)

clean: ## Remove the virtual environment and the caches
	rm -rf $(VENV) .pytest_cache .mypy_cache .ruff_cache .hypothesis

$(VENV)/.run: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("dpref needs Python 3.11 or later: make PYTHON=..." * (sys.version_info < (3, 11)) or 0)'
	$(PYTHON) -m venv $(VENV)
	$(PIP) --editable .
	@$(BIN)/python -m compileall -q dpref
	@touch $@

# Dependency groups need pip 25.1.
$(VENV)/.test $(VENV)/.lint $(VENV)/.bench: $(VENV)/.%: $(VENV)/.run
	$(PIP) 'pip>=25.1'
	$(PIP) --editable '.[fuzz,xlsx]' --group $*
	@touch $@
