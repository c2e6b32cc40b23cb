PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
PEERS := .venv-bench/installed

.PHONY: demo test browser-test lint docs bench

demo: $(INSTALLED)
	@PATH="$(CURDIR)/$(BIN):$$PATH" sh fixtures/demo.sh

test: $(INSTALLED)
	$(BIN)/clausewise test --mutate
	$(BIN)/pytest --numprocesses auto

# Needs chromium and chromedriver on PATH.
browser-test: $(INSTALLED)
	$(BIN)/pytest tests/browser/test_jobs.py tests/browser/test_page.py

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/clausewise lint
	$(BIN)/clausewise fmt --check
	$(BIN)/clausewise prove

docs: $(INSTALLED)
	$(BIN)/python -m validator.authoring.field_docs

# For a quick run: make bench ARGS="--rows 5000 --only bills"
bench: $(INSTALLED) $(PEERS)
	@$(BIN)/python -m compileall -q validator benchmark
	@$(BIN)/python -m benchmark $(ARGS)

# The peers have an environment of their own, so that their pins never bind clausewise.
$(PEERS): pyproject.toml
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/pip install --quiet --disable-pip-version-check --editable ".[bench]"
	touch $@

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	$(BIN)/python -m compileall -q validator
	touch $@
