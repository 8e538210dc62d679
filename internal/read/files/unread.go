package files

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"mincover/internal/read/table"
)

// Files that are recognised only to be refused, since their lines would pass for some edge list.

var unreadStarts = []struct {
	start *regexp.Regexp
	what  string
}{
	{regexp.MustCompile(`^(<\?xml|<!doctype|<!--|<html|<svg|<table|<graph\s)`), "XML or HTML, and neither GraphML nor GEXF"},
	{regexp.MustCompile(`^nodedef>`), "in the format GDF"},
	{regexp.MustCompile(`^\(tlp\s`), "in Tulip's format"},
	{regexp.MustCompile(`^(graph|flowchart)\s+(td|tb|bt|lr|rl);?\s*\n`), "a Mermaid diagram"},
	{regexp.MustCompile(`^(33d32945|section\s+(graph|comment))\s`), "in SteinLib's format"},
	{regexp.MustCompile(`^name\s*:.*\n(.*\n)*dimension\s*:`), "in TSPLIB's format"},
	{regexp.MustCompile(`^(%yaml|!!python/|---\s*\n(\s*-\s|\S+:\s)|-\s+(-|\S+:)\s)`), "YAML"},
	{regexp.MustCompile(`^[╙╟+][─-]{2}\s`), "a drawing of a graph"},
	{regexp.MustCompile(`^>>digraph6<<`), "in the format digraph6"},
}

var unreadEndings = map[string]string{
	".hgr": "named like a hypergraph, whose rows are no edges", ".tgf": "named like Trivial Graph Format, whose first rows are vertices",
}

// unreadMagic has the first bytes of binary files, with a bar between any alternatives.
var unreadMagic = map[string]string{
	"\x80\x02|\x80\x03|\x80\x04|\x80\x05": "a pickle, which can run any code when it is opened; if you trust it, pass what pickle.load gives",
	"\xd0\xcf\x11\xe0":                    "an Office document of the old kind; save the sheet as .xlsx or CSV",
	"\x89HDF":                             "in the format HDF5; load the edges with h5py or pandas, and pass them",
	"SQLite format 3":                     "a database; load the edges with pandas.read_sql, and pass them",
}

// mostMatched is the number of bytes in which the start of such a format is looked for.
const mostMatched = 2048

// refuseUnread refuses a file that is plainly of a kind that no reader here takes.
func (in *input) refuseUnread(text string) {
	for starts, what := range unreadMagic {
		if slices.ContainsFunc(strings.Split(starts, "|"), func(start string) bool { return bytes.HasPrefix(in.Head, []byte(start)) }) {
			panic(table.Refusal("it is %s", what))
		}
	}
	top, what := strings.ToLower(strings.TrimLeft(text[:min(len(text), mostMatched)], " \t\r\n")), unreadEndings[extension(in.Hint)]
	for _, kind := range unreadStarts {
		if kind.start.MatchString(top) {
			what = kind.what
		}
	}
	if in.Request.Role == table.Edges && what != "" {
		panic(table.Refusal("it is %s; save the graph as an edge list or GraphML", what).Or(table.AsEdges))
	} else if what == unreadStarts[0].what { // the other kinds could be the first item of a list
		panic(table.Refusal("it is XML or HTML, and no table"))
	}
}
