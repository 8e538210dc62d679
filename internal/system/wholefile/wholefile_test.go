package wholefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func TestFilesThatBelongTogetherAreReplacedTogether(t *testing.T) {
	folder := t.TempDir()
	first, second := filepath.Join(folder, "first"), filepath.Join(folder, "second")
	expect := func(want string) {
		t.Helper()
		a, _ := os.ReadFile(first)
		b, _ := os.ReadFile(second)
		entries, _ := os.ReadDir(folder)
		if got := string(a) + string(b); got != want || len(entries) != 2 {
			t.Errorf("the files hold %q, and the folder %v", got, entries)
		}
	}
	if err := WriteAll(File{first, text("a")}, File{second, text("b")}); err != nil {
		t.Fatal(err)
	}
	expect("ab")

	full := errors.New("full")
	if err := WriteAll(File{first, text("c")}, File{second, func(io.Writer) error { return full }}); !errors.Is(err, full) {
		t.Errorf("the error is %v", err)
	}
	expect("ab")

	defer expect("ab")
	defer func() { _ = recover() }()
	WriteAll(File{first, text("c")}, File{second, func(io.Writer) error { panic("a fault") }})
}
