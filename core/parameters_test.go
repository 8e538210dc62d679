package core

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestTheManualListsEveryParameter(t *testing.T) {
	manual, err := os.ReadFile("../docs/methods.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range Parameters() {
		row := fmt.Sprintf("| `%s` | %s | %s |", p.Name, p.Default, p.Help)
		if p.Name != "start" && !strings.Contains(string(manual), row) {
			t.Errorf("docs/methods.md lacks %s", row)
		}
	}
}
