PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin
# Each process must get its tests in order: those that commit empty the database, so they come last.
# The tests start Python a hundred times, so they keep its bytecode even where the environment says not to.
PYTEST := PYTHONDONTWRITEBYTECODE= $(BIN)/pytest --numprocesses auto --dist load --maxschedchunk 1

.PHONY: run demo screenshots install test test-all lint bench bench-files bench-lookups bench-lists bench-growth bench-mails schema

run: install
	$(BIN)/widthdesk serve $(ARGS)

demo: install
	$(BIN)/python docs/examples/demo.py $(ARGS)

screenshots: install
	$(BIN)/python docs/examples/screenshots.py $(ARGS)

install: $(UV)
	$(UV) sync --quiet --locked --inexact

test: install
	$(PYTEST) -m "not long" $(ARGS)

# Adds the long runs: random, fuzzing, faults and whole deployments.
test-all: install
	$(PYTEST) $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

bench: bench-files bench-lookups bench-lists bench-growth bench-mails

bench-files bench-lookups bench-lists bench-growth bench-mails: bench-%: $(UV)
	$(UV) sync --quiet --locked --inexact --group bench
	$(BIN)/python -m benchmarks.$* $(ARGS)

schema: install
	$(BIN)/python manage.py spectacular --validate --fail-on-warn --file docs/openapi.yaml

# uv gets a folder of its own, so that nothing is installed outside the checkout.
$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet "uv>=0.8"
