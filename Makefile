PROJECT ?= deer-and-lions
PYTHON ?= python3
UV ?= $(shell command -v uv 2>/dev/null)
BIN := .venv/bin
PIP_INSTALL := $(BIN)/python -m pip install --disable-pip-version-check --editable
# Compiling every package takes longer than installing it, so uv leaves that to Python, unless Python may not keep the result.
UV_INSTALL = "$(UV)" pip install --python $(BIN)/python $(if $(PYTHONDONTWRITEBYTECODE),--compile-bytecode) --editable
# uv is faster, but reads none of pip's settings, such as a campus mirror. So pip takes over where it fails.
install = $(if $(UV),$(UV_INSTALL) $(1) || { echo "uv failed; trying pip."; $(PIP_INSTALL) $(1); },$(PIP_INSTALL) $(1))
RUN := $(BIN)/python -m report_builder
PYTEST := $(BIN)/python -m pytest -n auto --dist loadfile
BUNDLED := $(notdir $(wildcard content/*))
SETTINGS = $(foreach setting,$(SET),--set '$(setting)')
OPTIONS = $(SETTINGS) $(if $(OUT),--out "$(OUT)")
# Without a choice of project, settings or folder, `key` and `handout` cover every bundled project.
CHOSEN = $(filter-out file,$(origin PROJECT))$(SET)$(OUT)

.PHONY: report key handout all class watch check test test-long lint bench clean help

report: .venv/installed  ## build the report of PROJECT (the default)
	@$(RUN) build "$(PROJECT)" $(OPTIONS)

key: .venv/installed  ## build the answer key of PROJECT, or of every bundled project
handout: .venv/installed  ## build the handout of PROJECT, or of every bundled project
key handout:
	@set -e; for project in $(if $(CHOSEN),"$(PROJECT)",$(BUNDLED)); do $(RUN) build "$$project" --edition $@ $(OPTIONS); done

all: .venv/installed  ## build all three editions of every bundled project
	@set -e; for project in $(BUNDLED); do $(RUN) build $$project --edition report --edition key --edition handout; done

class: .venv/installed  ## build a handout and a key for each student in ROSTER; also takes ID_COLUMN=heading and FORCE=1
	@$(RUN) class "$(PROJECT)" --roster "$(or $(ROSTER),content/deer-and-lions/roster.csv)" $(OPTIONS) $(addprefix --export ,$(EXPORT)) \
		$(if $(ID_COLUMN),--id-column "$(ID_COLUMN)") $(if $(filter-out 0 no,$(FORCE)),--force)

watch: .venv/installed  ## preview PROJECT in a browser, rebuilding on every save
	@$(RUN) watch "$(PROJECT)" $(OPTIONS) $(if $(PORT),--port $(PORT))

check: .venv/installed  ## validate and compute PROJECT, writing nothing
	@$(RUN) check "$(PROJECT)" $(SETTINGS)

test: .venv/installed-for-tests  ## run the quick tests
	$(PYTEST) -m "not long"

test-long: .venv/installed-for-tests  ## run the rest: corpora, whole projects and class sets
	$(PYTEST) -m long

lint: .venv/installed-for-tests  ## run ruff, mypy and import-linter
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed  ## measure speed and memory against the baseline; LARGE=1 adds 1,000 slider moves and the class of 300
	@$(BIN)/python benchmarks/run.py $(if $(LARGE),--large)

clean:  ## remove built output, but keep class sets and their recorded assignments
	@for folder in build/*/; do [ -e "$${folder}assignments.json" ] || rm -rf "$$folder"; done

help:  ## list these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-9s %s\n", $$1, $$2 }' Makefile
	@echo 'Variables: PROJECT=folder-or-name SET="deer.p=1.6 deer.q=2" OUT=folder ROSTER=file EXPORT="moodle canvas" PORT=8000'

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed. Try: make PYTHON=python3.12")'
	@echo "[1/3] Creating .venv"
	@$(PYTHON) -m venv .venv
	@echo "[2/3] Installing the Python packages with $(if $(UV),uv,pip; this takes a minute or two)"
	@$(call install,.)
	@$(BIN)/python -m compileall -q report_builder
	@$(BIN)/python -m report_builder.document.templating.precompile
	@echo "[3/3] Looking for Pango, which the PDF needs"
	@$(BIN)/python -m report_builder.writers.pdf.system_libraries
	@touch $@

.venv/installed-for-tests: .venv/installed
	@echo "Installing the tools for tests with $(if $(UV),uv,pip)"
	@$(call install,'.[test]')
	@if command -v npm >/dev/null; then npm install --silent --no-save --no-package-lock --prefix tests katex@0.19 axe-core@4; fi
	@touch $@
