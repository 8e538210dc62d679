package server

import (
	"regexp"
	"slices"
	"strings"
)

// thisSession is the number of the only session in the history, which ends with the Go kernel.
const thisSession = 1

// An entry is a cell that has been run, and the text of its result if it had one.
type entry struct {
	code   string
	output any
}

// historyRequest is the content of a history_request.
type historyRequest struct {
	Access      string `json:"hist_access_type"`
	Output      bool
	Session     int
	Start, Stop int
	N           *int
	Pattern     string
	Unique      bool
}

// answer returns the entries that are asked for, oldest first. Their lines count from 1.
func (h historyRequest) answer(history []entry) [][]any {
	found, seen := [][]any{}, map[string]bool{}
	wanted := h.filter()
	for i, e := range slices.Backward(history) {
		if h.Access != "range" && h.N != nil && len(found) >= *h.N {
			break
		}
		isRepeat := h.Access == "search" && h.Unique && seen[e.code]
		if !wanted(i+1, e.code) || isRepeat {
			continue
		}
		seen[e.code] = true
		if h.Output {
			found = append(found, []any{thisSession, i + 1, []any{e.code, e.output}})
		} else {
			found = append(found, []any{thisSession, i + 1, e.code})
		}
	}
	slices.Reverse(found)
	return found
}

func (h historyRequest) filter() func(line int, code string) bool {
	switch h.Access {
	case "range": // the session 0 is the current one, and negative numbers count back from it
		return func(line int, _ string) bool {
			return (h.Session == 0 || h.Session == thisSession) && line >= h.Start && (h.Stop == 0 || line < h.Stop)
		}
	case "search":
		wildcards := strings.NewReplacer(`\\`, `\\`, `\*`, ".*", `\?`, ".")
		glob, err := regexp.Compile("(?s)^" + wildcards.Replace(regexp.QuoteMeta(h.Pattern)) + "$")
		return func(_ int, code string) bool { return h.Pattern == "" || err == nil && glob.MatchString(code) }
	}
	return func(int, string) bool { return true }
}
