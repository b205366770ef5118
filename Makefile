PYTHON ?= python3
# uv from the PATH, or else a copy of its own that goes to .tools.
UV := $(shell command -v uv 2>/dev/null || echo .tools/bin/uv)
RUN := $(UV) run --frozen

.PHONY: demo test test-all lint format setup bench openapi translations

demo: $(UV)
	$(RUN) --no-dev millpool demo $(ARGS)

# The tests often wait on servers, so three processes suit even two cores.
PYTEST := $(RUN) pytest --numprocesses 3 --dist worksteal

test: $(UV)
	$(PYTEST) -m "not slow" tests/domain tests/engine tests/service tests/sheets \
		tests/pages tests/system/test_main_job.py $(ARGS)

test-all: export PROPERTY_SEEDS ?= 40
test-all: $(UV)
	$(PYTEST) $(ARGS)

bench: $(UV)
	$(RUN) --group bench python -m benchmarks $(or $(ARGS),compare)

openapi: $(UV)
	$(RUN) python -m app.web > docs/openapi.json

# Adds the console's new texts to each catalogue, and drops those that are gone.
translations: $(UV)
	$(RUN) python -m tests.support.catalogues

lint: $(UV)
	$(UV) lock --check
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) --all-groups mypy
	$(RUN) lint-imports

format: $(UV)
	$(RUN) ruff format
	$(RUN) ruff check --fix

setup: $(UV)
	$(UV) sync --frozen

# Debian's Python has no venv module until python3-venv is installed, but it may have pip.
.tools/bin/uv:
	@echo "Installing uv into .tools"
	($(PYTHON) -m venv .tools && .tools/bin/python -m pip install --quiet uv) \
		|| (rm -rf .tools && $(PYTHON) -m pip install --quiet --target .tools uv)
