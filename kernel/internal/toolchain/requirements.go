//go:build requirements

package toolchain

// Cells may import all of gonum. This file is never built: it makes `go mod tidy`
// keep the modules that only those packages need.
import _ "gonum.org/v1/gonum/stat/distmv"
