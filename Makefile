PYTHON ?= python3
BIN := .venv/bin

.PHONY: sim test

sim: .venv/.ros  ## Run the paper's scenario, and draw it in paper.png.
	@if $(BIN)/python -c 'import rclpy' 2>/dev/null; then \
		$(BIN)/newton-seeker run paper --plot paper.png; \
	else \
		echo "There are no ROS wheels for this machine, so this runs offline."; \
		$(BIN)/newton-seeker simulate paper --plot paper.png; \
	fi

test: .venv/.dev  ## Lint, check types and imports, and test.
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 4

.venv/.ros: setup.py
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[ros]' || $(BIN)/pip install --quiet --editable .
	@touch $@

.venv/.dev: .venv/.ros
	$(BIN)/pip install --quiet --editable '.[ros,dev]'
	@touch $@
