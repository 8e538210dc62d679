package toolchain

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAMissingOrOtherGoIsNamed(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("PATH", dir)
	if _, err := find(t.Context(), dir, nil, Installation{}); err == nil || !strings.Contains(err.Error(), "cells need the Go compiler") {
		t.Errorf("without Go: %v", err)
	}
	if err := os.WriteFile(filepath.Join(dir, "go"), []byte("#!/bin/sh\nprintf 'go1.2\\na\\nb\\nc\\n'"), 0o755); err != nil {
		t.Fatal(err)
	}
	if _, err := find(t.Context(), dir, nil, Installation{}); err == nil || !strings.Contains(err.Error(), "is go1.2; run `mincover kernel install` again") {
		t.Errorf("with another Go: %v", err)
	}
}
