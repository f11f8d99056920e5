#!/bin/sh
# Builds the command for Windows and runs its main job under Wine, beside the build for this machine.
#   scripts/check-windows.sh target/release/dimtex
set -eu
own=$(realpath "$1")
cd "$(dirname "$0")/.."

{ command -v x86_64-w64-mingw32-gcc && command -v wine; } >/dev/null ||
    sh scripts/apt-install.sh "This check needs MinGW and Wine." gcc-mingw-w64-x86-64-win32 wine wine64
CARGO_PROFILE_RELEASE_PANIC=abort sh scripts/cross-build.sh x86_64-pc-windows-gnu --release
exe=$PWD/target/cross/x86_64-pc-windows-gnu/release/dimtex.exe

work=$(mktemp -d)
trap 'wineserver -k || true; rm -rf "$work"' EXIT
export WINEPREFIX="$work/wine" WINEDEBUG=-all

# Wine 8 lacks the source of random numbers that Windows 10 has.
export WINEPATH="$work"
x86_64-w64-mingw32-gcc -shared -o "$work/bcryptprimitives.dll" -x c - -ladvapi32 <<'END'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return RtlGenRandom(bytes, count); }
END

cp -r examples "$work/here"
cp -r examples "$work/there"

cd "$work/there"
for document in paper.tex scaling.tex own-tables.tex thesis/thesis.tex; do
    "$own" "../here/$document" --force
    wine "$exe" "$(echo "$document" | tr / '\\')" --force
done
diff -r ../here .

# Watch mode, with line ends as Windows has them and a command with quotes.
wine "$exe" watch paper.tex --exec 'echo "one build">>"a log.txt"' &
builds() {
    for _ in $(seq 60); do
        [ "$(grep -cs '^"one build"' "a log.txt")" = "$1" ] && return
        sleep 0.5
    done
    echo "build $1 did not come" >&2
    return 1
}
builds 1
sed -i 's/Ceres/Vesta/g; s/$/\r/' paper.tex
builds 2
pdflatex -halt-on-error paper.tex >/dev/null
pdftotext paper.pdf - | grep -q Vesta
! grep 'dimtex Warning' paper.log || exit 1
echo "Under Wine, the figures are the same and watch mode works."
