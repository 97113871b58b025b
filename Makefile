PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# Tools that load the settings must not create or read the real data folder.
NO_DATA := FMECA_NO_DATA=1

.PHONY: run test setup setup-dev lint bench pin messages

run: setup
	$(BIN)/fmeca serve --examples $(ARGS)

test: setup-dev
	$(BIN)/pytest -n auto --maxprocesses 4 $(ARGS)

setup: .venv/.installed
setup-dev: .venv/.installed-dev

lint: setup-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djlint templates --check
	$(BIN)/djlint templates --lint
	@# css-beautify has no check of its own. To apply what it shows, run it with --replace.
	for file in static/css/*.css; do \
		$(BIN)/css-beautify --indent-size 2 --end-with-newline --space-around-combinator $$file \
			| diff -u $$file - || exit 1; \
	done
	$(NO_DATA) $(BIN)/mypy
	$(BIN)/lint-imports
	$(NO_DATA) $(BIN)/fmeca makemigrations --check --dry-run

bench: setup
	$(BIN)/python -m benchmarks

# Adds new text to the translations, lists what is still to translate, and compiles them.
messages: setup-dev
	$(BIN)/python -m tools.catalogue

# Rewrites the pinned versions from pyproject.toml. Needs uv.
COMPILE := uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate
pin:
	$(COMPILE) -o requirements.txt
	$(COMPILE) --extra dev -c requirements.txt -o requirements-dev.txt

.venv/.installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Try: make PYTHON=python3.12")'
	@echo "Installing into .venv. The first time takes a minute or two."
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(PIP) -r requirements.txt
	@$(PIP) --no-deps -e .
	@touch $@

.venv/.installed-dev: .venv/.installed requirements-dev.txt
	@$(PIP) -r requirements-dev.txt
	@touch $@
