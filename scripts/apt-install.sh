#!/bin/sh
# apt-install.sh WHY PACKAGES: installs Debian's packages, or says what is missing.
set -eu
why=$1
shift

as_root=""
[ "$(id -u)" = 0 ] || as_root="sudo"
if ! command -v apt-get >/dev/null || ! command -v "${as_root:-true}" >/dev/null; then
    echo "$why" >&2
    echo "Debian calls them:" "$@" >&2
    exit 1
fi
$as_root apt-get update
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "$@"
