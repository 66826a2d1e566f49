#!/bin/sh
# Runs the Deno that the project is tested with: the one on PATH if it matches, else npm's.
version=2.9.6
case $(deno --version 2>/dev/null) in
  "deno $version "*) exec deno "$@" ;;
  *) exec npx --yes "deno@$version" "$@" ;;
esac
