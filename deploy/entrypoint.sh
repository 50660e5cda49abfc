#!/bin/sh
# Numba reads compiled kernels only from a folder that it could write to, and the image's is not.
set -eu
kernels="${TMPDIR:-/tmp}/kozue-kernels"
mkdir -p "$kernels"
cp -Rf "$NUMBA_CACHE_DIR/." "$kernels"
chmod -R u+w "$kernels"
export NUMBA_CACHE_DIR="$kernels"
exec "$@"
