#!/bin/sh
# Writes dist/roomwarden; docs/building.md has the options. Needs Deno, or else Node and npm.
set -eu
checkout=$(dirname -- "$(readlink -f -- "$0")")
exec "$checkout/scripts/build/deno.sh" run --allow-all "$checkout/scripts/build/main.ts" "$@"
