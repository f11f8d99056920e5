#!/bin/sh
# cross-build.sh TARGET ARGUMENTS: `cargo build` for another target, into target/cross.
# It takes rustup's standard library where there is one, and else builds it from Debian's sources.
set -eu
cd "$(dirname "$0")/.."
target=$1
shift
set -- build --locked --target "$target" --target-dir target/cross "$@"

if [ -d "$(rustc --print target-libdir --target "$target")" ] || rustup target add "$target" >/dev/null 2>&1; then
    exec cargo "$@"
fi

if [ ! -x /usr/bin/cargo ] || [ ! -d /usr/lib/rustlib/src/rust/library ] || ! command -v wasm-ld-22 >/dev/null; then
    sh scripts/apt-install.sh "This build needs \`rustup target add $target\`, or Rust with its sources." \
        rustc-web cargo-web rust-web-src lld-22
fi
export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
exec /usr/bin/cargo -Zbuild-std=std,panic_abort "$@"
