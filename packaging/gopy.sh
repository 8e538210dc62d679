#!/bin/sh
# Builds the Python package mincover_go with the gopy on the PATH: gopy.sh PYTHON FOLDER
# The generated code imports a part of gopy, so it gets a module of its own, and go.mod stays free of it.
set -eu
fail() { echo "make gopy: $*" >&2; exit 2; }

root=$(cd "$(dirname "$0")/.." && pwd)
python=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
gopy=$(command -v gopy) || fail "there is no gopy on the PATH; see docs/go-and-c.md"
command -v goimports >/dev/null || fail "gopy needs goimports on the PATH: go install golang.org/x/tools/cmd/goimports@latest"

# That part must match the generator, so it comes from the source that the program was built from.
if [ -z "${GOPY_SOURCE:-}" ]; then
    main=$(go tool nm "$gopy" | sed -n 's/^ *\([0-9a-f]*\) T main\.main$/\1/p')
    GOPY_SOURCE=$(dirname "$(echo "$main" | go tool addr2line "$gopy" | sed -n '2s/:[0-9]*$//p')")
fi
[ -d "$GOPY_SOURCE/gopyh" ] || fail "cannot find the source of $gopy; name its folder in GOPY_SOURCE"
GOPY_SOURCE=$(cd "$GOPY_SOURCE" && pwd)

mkdir -p "$2"
output=$(cd "$2" && pwd)/mincover_go
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export GOWORK=off GOFLAGS="-mod=mod -buildvcs=false"
cp "$root/go.mod" "$root/go.sum" .
go mod edit -module bindings -require mincover@v0.0.0 -replace "mincover=$root" \
    -require github.com/go-python/gopy@v0.0.0 -replace "github.com/go-python/gopy=$GOPY_SOURCE"
"$gopy" build -vm "$python" -output generated -dynamic-link -no-make -no-warn mincover/pyext/bridge >log 2>&1 ||
    { cat log >&2; fail "gopy failed"; }

rm -rf "$output"
mkdir -p "$output/_generated"
cp generated/__init__.py generated/bridge.py generated/go.py generated/_bridge*.so "$output/_generated"
cp "$root/pyext/bridge/mincover_go.py" "$output/__init__.py"
echo "Built $output; put its folder on PYTHONPATH to import it."
