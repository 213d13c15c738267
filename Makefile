PORT ?= 8080
CACHE ?= .cache/corpora

SAM_CLI := aws-sam-cli==1.170.0
# The release that trained the starter bundle.
TORCH := torch==2.13.0
RUNTIME_CLIENT := awslambdaric==4.2.3

FUNCTIONS := build-HttpFunction build-ConsoleFunction build-QueueFunction
BIN := .venv/bin
FIND_PYTHON := sh scripts/find-python
PIP_INSTALL := -m pip install --quiet --disable-pip-version-check

.PHONY: help run test lint client tools artifacts bench $(FUNCTIONS) build-ImageFunction

help:
	@echo "make run        check three sample messages, then serve the API (PORT=$(PORT))"
	@echo "make test       run the tests (PYTEST_ARGS=...)"
	@echo "make lint       run ruff, mypy and import-linter"
	@echo "make client     lint, type-check and build the TypeScript client (needs Node.js)"
	@echo "make tools      install the SAM CLI and Lambda's runtime client, for tests/stack"
	@echo "make bench      measure speed, memory and cost beside other filters"
	@echo "make artifacts  rebuild the starter bundle (CACHE=$(CACHE))"

run: .venv/.base
	@for message in "What's the deal with airline food?" "I hate you" \
			"I could sure go for a ncmo right now"; do \
		echo "\$$ presend check \"$$message\""; \
		$(BIN)/presend check "$$message" || exit; \
	done
	$(BIN)/presend serve --port $(PORT)

test: .venv/.dev
	$(BIN)/pytest $(PYTEST_ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy scripts
	$(BIN)/mypy benchmarks
	$(BIN)/lint-imports

client:
	cd clients/js && npm ci --no-audit --no-fund && npm run lint && npm run build

tools: .tools/sam/.installed .tools/runtime/.installed

artifacts: .venv/.training
	$(BIN)/presend finetune --corpora "$(CACHE)" --out artifacts

bench: .venv/.bench
	$(BIN)/python benchmarks/speed.py --corpora "$(CACHE)"
	$(BIN)/python benchmarks/load.py

# `sam build` calls these, and sets ARTIFACTS_DIR. Only the image function differs in what it holds.
build-ImageFunction: WITH := --images
$(FUNCTIONS) build-ImageFunction:
	@python=$$($(FIND_PYTHON) 3.11+) && \
		"$$python" scripts/build_function.py $(WITH) "$${ARTIFACTS_DIR:?is set by sam build}"

# pip is the last thing that venv writes, so a failed attempt is made again.
$(BIN)/pip:
	@python=$$($(FIND_PYTHON) 3.11+) && echo "Creating .venv with $$python" && "$$python" -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/pip
	$(BIN)/python $(PIP_INSTALL) --editable .
	@touch $@

.venv/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/python $(PIP_INSTALL) --editable ".[dev]"
	@touch $@ .venv/.base

.venv/.bench: pyproject.toml | $(BIN)/pip
	$(BIN)/python $(PIP_INSTALL) --editable ".[bench]"
	@touch $@ .venv/.base

.venv/.spark: pyproject.toml | $(BIN)/pip
	$(BIN)/python $(PIP_INSTALL) --editable ".[spark]"
	@touch $@ .venv/.base

.venv/.training: pyproject.toml | $(BIN)/pip
	$(BIN)/python $(PIP_INSTALL) $(TORCH) --editable ".[encoder]"
	@touch $@ .venv/.base

# The SAM CLI pins its dependencies tightly, so it can't share the project's environment.
.tools/sam/.installed: Makefile
	@test -x $(@D)/bin/pip || { python=$$($(FIND_PYTHON) 3.11+) && "$$python" -m venv $(@D); }
	$(@D)/bin/python $(PIP_INSTALL) $(SAM_CLI)
	@touch $@

# Nothing else goes in here, so that a package missing from the built function fails its tests.
.tools/runtime/.installed: Makefile
	@test -x $(@D)/bin/pip || { python=$$($(FIND_PYTHON) 3.13) && "$$python" -m venv $(@D); }
	$(@D)/bin/python $(PIP_INSTALL) $(RUNTIME_CLIENT)
	@touch $@
