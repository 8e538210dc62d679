package table

import "mincover/internal/system/memory"

// Reading records how an input was understood. It is data, which the Python package puts into words.
type Reading struct {
	File    string
	Notes   [][]any        // for each step, its name and its details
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
	Missing  = "missing"
	WithSelf = "loop"
	Heading  = "header"
)

// Note adds a step.
func (r *Reading) Note(step string, details ...any) {
	memory.Push(&r.Notes, memory.Extend([]any{step}, details...))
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
