// Package prooftest runs the checker VeriPB for tests.
package prooftest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Checker is the path of the program.
type Checker string

// Find looks for the checker on the PATH and where cargo puts it. If it is in neither place, the test is skipped.
func Find(t *testing.T) Checker {
	home, _ := os.UserHomeDir()
	for _, name := range []string{"veripb", filepath.Join(home, ".cargo", "bin", "veripb")} {
		if path, err := exec.LookPath(name); err == nil {
			return Checker(path)
		}
	}
	t.Skip("needs VeriPB: cargo install veripb --version 3.0.2 --locked")
	return ""
}

// Check returns the bounds that the checker confirms for stem.opb and stem.pbp.
// A warning is an error, since that is all that the checker says of an unproven assumption.
func (c Checker) Check(stem string) (lower, upper int64, err error) {
	output, err := exec.Command(string(c), stem+".opb", stem+".pbp").CombinedOutput()
	_, verdict, verified := strings.Cut(string(output), "s VERIFIED BOUNDS ")
	if err != nil || !verified || strings.Contains(strings.ToLower(string(output)), "warning") {
		return 0, 0, fmt.Errorf("the checker says: %s", output)
	}
	_, err = fmt.Sscanf(verdict, "%d <= obj <= %d", &lower, &upper)
	return lower, upper, err
}
