package format

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mincover/internal/system/memory/memorytest"
)

func TestAReadingThatIsRefusedMemoryAnywhereSaysSo(t *testing.T) {
	memorytest.AtEachPlace(t, func() (func(), error) {
		var checks []func()
		for _, c := range readable {
			g, err := Read(context.Background(), strings.NewReader(c.text), c.name, Options{})
			if err != nil {
				return nil, err
			}
			checks = append(checks, func() {
				if got := describe(g); got != c.want {
					t.Fatalf("%q is read as %s, want %s", c.text, got, c.want)
				}
			})
		}
		return func() {
			for _, check := range checks {
				check()
			}
		}, nil
	})
}

func TestAWritingThatIsRefusedMemoryLeavesNoFile(t *testing.T) {
	g, err := Read(context.Background(), strings.NewReader("a b\nb c\n"), "g.txt", Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"g.csv", "g.graph", "g.mtx.gz"} {
		memorytest.AtEachPlace(t, func() (func(), error) {
			folder := t.TempDir()
			err := WriteFile(context.Background(), filepath.Join(folder, name), g, Options{})
			if files, _ := os.ReadDir(folder); (len(files) == 0) != (err != nil) {
				t.Fatalf("writing ended in %v, and has left %v", err, files)
			}
			return nil, err
		})
	}
}
