package table

import (
	"fmt"
	"strings"

	"mincover/internal/system/memory"
)

// Reading records how an input was understood.
type Reading struct {
	File    string
	Notes   []string       // a sentence for each step, without its full stop
	Options map[string]any // that state every choice; one that is not here played no part
	Doubts  []Doubt        // that let the reading stand
	Rows    int            // below the header
	LeftOut map[string]int // how many of those are no edges, by the reasons below
	// Nameless says that the vertices are the rows of a matrix, and have only their numbers.
	Nameless bool
}

// The reasons for which a row is no edge.
const (
	Failed   = "threshold"
	Unscored = "missing"
	WithSelf = "loop"
)

// Note adds a sentence.
func (r *Reading) Note(format string, args ...any) {
	memory.Push(&r.Notes, fmt.Sprintf(format, args...))
}

// State records the value of an option. nil says that it applies, and is best left unset.
func (r *Reading) State(option string, value any) {
	if r.Options == nil {
		r.Options = map[string]any{}
	}
	r.Options[option] = value
}

// Doubt adds a warning.
func (r *Reading) Doubt(d *Doubt) {
	d.File, d.Refuse = r.File, false
	memory.Push(&r.Doubts, *d)
}

// Settle takes up the first pending doubt that the facts bear out, and returns it if it refuses the table.
// One is enough, since they all lead to the same options.
func (r *Reading) Settle(pending []Doubt, facts Facts) error {
	for _, d := range pending {
		label, holds := facts[d.If]
		if !holds && d.If != Always {
			continue
		}
		d.Cause = strings.Replace(d.Cause, theLabel, quoted(label), 1)
		if d.Refuse {
			d.Cause = strings.ReplaceAll(strings.ReplaceAll(d.Cause, " are read as ", " is read as "), " is read as ", " would be read as ")
			return &d
		}
		r.Doubt(&d)
		break
	}
	return nil
}
