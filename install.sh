#!/usr/bin/env sh
# Builds tailspan from this checkout and installs it for this user, or elsewhere with --tool-path DIR.
set -eu
root=$(cd "$(dirname "$0")" && pwd)
[ $# -gt 0 ] || set -- --global
packages=$(mktemp -d)
trap 'rm -rf "$packages"' EXIT

echo "Building tailspan; this takes a minute or two."
dotnet pack "$root/src/Pipeline.Host" --output "$packages" --verbosity quiet
# An installed copy with the same version number would otherwise be kept.
dotnet tool uninstall tailspan "$@" >/dev/null 2>&1 || true
dotnet tool install tailspan "$@" --source "$packages"
