PYTHON ?= python3
PORT ?= 8000
SEEDS ?= 1-1000
BIN := .venv/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
ASSETS := package-lock.json $(shell find static/src locale -type f -not -name '*.mo')
# Checks load the settings but reach no server.
CHECKING := PORTAL_SANDBOX=1 PORTAL_SECRET_KEY=checking DATABASE_URL=postgres:///none REDIS_URL=redis://

.PHONY: demo install test faults bench lint screenshot messages requirements

demo: install
	@exec $(BIN)/portal demo --history --port $(PORT)

install: .venv/assets

test: install .venv/dev
	@command -v chromium >/dev/null || [ -n "$$PORTAL_TEST_CHROMIUM" ] || .ci/install-chromium
	$(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder $(ARGS)

faults: install .venv/dev
	PORTAL_FAULT_SEEDS=$(SEEDS) PORTAL_PROMISE_SEEDS=$(SEEDS) $(BIN)/pytest -q --numprocesses auto \
		tests/trading/exchange/test_faults.py tests/trading/orders/exits/test_promises.py

lint: install .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(CHECKING) $(BIN)/mypy
	$(BIN)/python -c 'import hatch_build; hatch_build.npm("run", "--silent", "check")'
	$(BIN)/lint-imports

screenshot: install .venv/dev
	$(BIN)/python -m tests.browser.screenshot

bench: install .venv/dev
	$(BIN)/python -m benchmarks $(ARGS)

# Needs GNU gettext.
messages: install
	$(BIN)/django-admin makemessages -l vi --no-location --no-obsolete --no-wrap -i node_modules -i tests -i static

# Needs uv.
COMPILE := uv pip compile --quiet pyproject.toml --universal --python-version 3.11 --generate-hashes --no-header --no-annotate
requirements:
	$(COMPILE) --extra demo --group build -o requirements.txt
	$(COMPILE) --extra demo --group build --group dev -c requirements.txt -o requirements-dev.txt

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=...")'
	@echo "Installing into .venv. This takes a few minutes, the first time only."
	@$(BIN)/python -m pip --version >/dev/null 2>&1 || $(PYTHON) -m venv .venv
	@$(PIP) install --require-hashes --no-deps -r requirements.txt
	@$(PIP) install --no-deps --no-build-isolation --editable .
	@touch $@

.venv/dev: requirements-dev.txt .venv/installed
	$(PIP) install --require-hashes --no-deps -r requirements-dev.txt
	@touch $@

.venv/assets: .venv/installed $(ASSETS)
	@$(BIN)/python hatch_build.py
	@$(BIN)/python -m compileall -q portal trading accounts
	@touch $@
