package main

import (
	"bytes"
	"os"
	"testing"
)

func TestTheGeneratedDocsAreCurrent(t *testing.T) {
	want, err := generate("../../../..")
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile("../docs.go"); !bytes.Equal(got, want) {
		t.Error("core's interface or comments have changed: run go generate ./kernel/...")
	}
}
