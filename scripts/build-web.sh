#!/bin/sh
# Builds the static editor in target/site.
set -eu
cd "$(dirname "$0")/.."

target=wasm32-unknown-unknown
# The stack has 8 MB, like that of the command's threads.
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-C target-feature=+simd128 -C link-arg=-zstack-size=8388608"
sh scripts/cross-build.sh $target --profile web --package dimtex-engine

rm -rf target/bindings target/site
cargo run --locked --profile tool --package dimtex-bindgen -- target/cross/$target/web/dimtex_engine.wasm target/bindings
mkdir -p target/site
cp web/page/*.html web/page/*.css web/page/*.svg web/page/*.js target/site
cp target/bindings/dimtex.js target/bindings/dimtex_bg.wasm target/site
# The engine holds two fonts, whose licence has to go with them.
fonts=$(cargo metadata --locked --format-version 1 | grep -o '"manifest_path":"[^"]*/ratex-katex-fonts-[^"]*' | cut -d '"' -f 4)
cat "$(dirname "$fonts")/fonts/FONT_NOTICE.txt" "$(dirname "$fonts")/fonts/OFL.txt" >target/site/fonts-licence.txt
echo "The editor is in target/site. Put it on any web server, or try: python3 -m http.server -b 127.0.0.1 -d target/site"
