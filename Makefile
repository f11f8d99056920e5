# `make test` runs every check, and installs what a fresh Debian or Ubuntu machine lacks for them.

VENV := target/venv

.PHONY: test lint tools pictures

test: lint tools
	cargo test --locked
	cargo test --locked --test it -- --ignored $(if $(DIMTEX_FCA3),,--skip ::fca3_) $(if $(DIMTEX_FCA2),,--skip ::fca2_)
	@$(if $(and $(DIMTEX_FCA3),$(DIMTEX_FCA2)),,echo "Tests with the real fca.sty stay ignored without DIMTEX_FCA3 and DIMTEX_FCA2.")

lint: $(VENV)/ready
	cargo fmt --check
	rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs
	cargo clippy --locked --all-targets --all-features -- -D warnings
	$(VENV)/bin/ruff format --check scripts
	$(VENV)/bin/ruff check scripts
	$(VENV)/bin/mypy --strict --cache-dir target/mypy scripts

tools:
	sh scripts/install-tools.sh

$(VENV)/ready: | tools
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet 'ruff~=0.17.8' 'mypy~=2.5.0'
	touch $@

# The pictures of the README and of docs/.
pictures: tools
	cargo build --release
	python3 scripts/pictures.py target/release/dimtex
