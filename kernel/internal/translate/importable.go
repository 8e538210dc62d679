package translate

import (
	"regexp"
	"slices"
)

var (
	plainPath   = regexp.MustCompile(`^\w[\w~-]*([./][\w~-]+)*$`)
	privatePath = regexp.MustCompile(`(^|/)(internal|vendor)(/|$)`)
	// The go command takes these for sets of packages, and "C" needs cgo.
	reservedPaths = []string{"all", "std", "cmd", "tool", "work", "C"}
)

// Importable reports whether a cell may name path in an import.
func Importable(path string) bool {
	return plainPath.MatchString(path) && !privatePath.MatchString(path) && !slices.Contains(reservedPaths, path)
}
