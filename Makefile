# `make test` runs every check, and installs what a fresh Debian or Ubuntu machine lacks for them.

VENV := target/venv

PAGE := web/node_modules/.package-lock.json

.PHONY: test lint tools web dist pictures

test: lint tools web
	cargo test --locked
	cargo test --locked --test it -- --ignored $(if $(DIMTEX_FCA3),,--skip ::fca3_) $(if $(DIMTEX_FCA2),,--skip ::fca2_)
	cd web && npm test
	@$(if $(and $(DIMTEX_FCA3),$(DIMTEX_FCA2)),,echo "Tests with the real fca.sty stay ignored without DIMTEX_FCA3 and DIMTEX_FCA2.")

lint: $(VENV)/ready $(PAGE)
	cargo fmt --all --check
	rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs
	cargo clippy --locked --workspace --all-targets --all-features -- -D warnings
	$(VENV)/bin/ruff format --check scripts
	$(VENV)/bin/ruff check scripts
	$(VENV)/bin/mypy --strict --cache-dir target/mypy scripts
	cd web && npm run lint

tools:
	sh scripts/install-tools.sh

$(VENV)/ready: | tools
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet 'ruff~=0.17.8' 'mypy~=2.5.0'
	touch $@

$(PAGE): web/package-lock.json | tools
	cd web && npm ci --no-audit --no-fund

# The editor as a static site, in target/site.
web:
	sh scripts/build-web.sh

# A wheel with the command, for this kind of machine, in target/wheels.
dist:
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet 'maturin>=1.9,<2'
	$(VENV)/bin/maturin build --release --locked

# The pictures of the README and of docs/.
pictures: tools
	cargo build --release
	python3 scripts/pictures.py target/release/dimtex
