package files

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"strings"

	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// The formats that other libraries read. They are recognised and unpacked here, so
// that compression, archives and their limits are handled in one place.

// Foreign are their names.
var Foreign = []string{
	"dl", "dot", "excel", "feather", "gexf", "gml", "graph6", "graphml", "json", "leda", "lgl", "matlab",
	"multiline-adjlist", "numpy", "parquet",
}

// foreignTables are those that may hold any table, and not just a graph.
var foreignTables = []string{"excel", "feather", "json", "matlab", "numpy", "parquet"}

var foreignByExtension = map[string]string{".g6": "graph6", ".s6": "graph6", ".graph6": "graph6", ".sparse6": "graph6", ".lgl": "lgl"}

var foreignMagic = []struct{ start, format string }{
	{"PAR1\x15", "parquet"}, {"ARROW1\x00", "feather"}, {"FEA1", "feather"}, {"\xff\xff\xff\xff", "feather"},
	{"\x93NUMPY", "numpy"}, {"MATLAB 5.0 MAT-file", "matlab"}, {"MATLAB 7.3 MAT-file", "matlab"},
}

var (
	gmlStart = regexp.MustCompile(`(?m)^\s*(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[`)
	dotStart = regexp.MustCompile(`^(\s|//.*\n|#.*\n|/\*(?s:.*?)\*/)*(strict\s+)?(di)?graph(\s+("[^"]*"|[\pL\d_.]+))?\s*\{`)
	// A vertex with its degree, and then a neighbour with its attributes.
	multilineRows = regexp.MustCompile(`^(#.*\n)*([^\s{]+ 0\n)*[^\s{]+ [1-9]\d*\n[^\s{]+ \{`)
	edgelessRows  = regexp.MustCompile(`^#.*\n# gmt .*\n#.*\n(\S+ 0\n)+$`)
	dlStart       = regexp.MustCompile(`^dl[\s,]+(n|nr|nm|format)\s*=`)
	lglRows       = regexp.MustCompile(`^(# \S+\n(\S+( [-+\d.e]+)?\n)*)+$`)
	sparse6Line   = regexp.MustCompile(`^[:~][?-~]{4,}\s*$`)
	graph6Line    = regexp.MustCompile(`^[?-}][?-~]*\s*$`)
)

// detectForeign names the format that the first bytes of a file declare, or returns "".
// text is head as UTF-8, and whole says that there is no more.
func detectForeign(name string, head []byte, text string, whole bool) string {
	for _, magic := range foreignMagic {
		// A label may begin like the shortest magic, but no text has a NUL.
		if bytes.HasPrefix(head, []byte(magic.start)) && (len(magic.start) > len("FEA1") || bytes.IndexByte(head, 0) >= 0) {
			return magic.format
		}
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimLeft(text, " \t\r\n"))
	lower := strings.ToLower(text)
	const topLength = 8192 // bytes, for the slower patterns
	top := lower[:min(len(lower), topLength)]
	switch {
	case strings.HasPrefix(lower, "<") && strings.Contains(lower, "<graphml"):
		return "graphml"
	case strings.HasPrefix(lower, "<") && strings.Contains(lower, "<gexf"):
		return "gexf"
	case isJSON(text, whole, strings.HasPrefix(extension(name), ".json")):
		return "json"
	case strings.Contains(top, "graph") && dotStart.MatchString(top): // before GML, since DOT has a statement "graph [" too
		return "dot"
	case strings.Contains(top, "graph") && gmlStart.MatchString(top):
		return "gml"
	case strings.HasPrefix(lower, ">>graph6<<"), strings.HasPrefix(lower, ">>sparse6<<"), whole && isGraph6(text):
		return "graph6"
	case dlStart.MatchString(top):
		return "dl"
	case strings.HasPrefix(top, "leda.graph") || strings.Contains(top, "\nleda.graph\n"):
		return "leda"
	case multilineRows.MatchString(top), whole && edgelessRows.MatchString(lower):
		return "multiline-adjlist"
	case strings.HasPrefix(text, "# ") && isLGL(text[:strings.LastIndexByte(text, '\n')+1]):
		return "lgl"
	}
	return foreignByExtension[extension(name)]
}

// isJSON reports whether a text is, or begins, JSON arrays or objects that each start a line.
func isJSON(text string, whole, named bool) bool {
	if !strings.HasPrefix(text, "[") && !strings.HasPrefix(text, "{") {
		return false
	}
	// Python writes these, though JSON has no such numbers.
	text = strings.NewReplacer("NaN", "0", "Infinity", "0").Replace(text)
	for decoder := json.NewDecoder(strings.NewReader(text)); !named; {
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			const deep = 100 // no label begins with so many brackets, though the decoder may give up on them
			isCutShort := errors.Is(err, io.ErrUnexpectedEOF) && (!whole || len(text) > 2)
			return err == io.EOF || isCutShort || strings.HasPrefix(text, strings.Repeat("[", deep))
		}
		rest, _, _ := strings.Cut(text[decoder.InputOffset():], "\n")
		if value[0] != '[' && value[0] != '{' || strings.TrimSpace(rest) != "" {
			return false
		}
	}
	return true
}

// isGraph6 reports whether a text is one line in graph6 or sparse6, without their optional header.
func isGraph6(text string) bool {
	if !graph6Line.MatchString(text) {
		return sparse6Line.MatchString(text)
	}
	n := int(text[0] - '?')
	const fewestVertices, pairsPerByte = 5, 6 // a shorter line may be any word
	pairs := n * (n - 1) / 2
	return n >= fewestVertices && len(strings.TrimSpace(text)) == 1+(pairs+pairsPerByte-1)/pairsPerByte
}

// isLGL reports whether lines are blocks of "# vertex" and its neighbours, and no edge list with comments.
func isLGL(lines string) bool {
	if !lglRows.MatchString(lines) {
		return false
	}
	blocks, neighbours, alone := map[string]bool{}, map[string]bool{}, true
	for line := range strings.Lines(lines) {
		if fields := strings.Fields(line); fields[0] == "#" {
			blocks[fields[1]] = true
		} else {
			neighbours[fields[0]], alone = true, alone && len(fields) == 1 && !strings.ContainsAny(line, ",;|")
		}
	}
	recurring := 0
	for vertex := range blocks {
		if neighbours[vertex] {
			recurring++
		}
	}
	return len(neighbours) > 0 && alone || recurring > 0 && len(blocks) > 1
}

// handOver copies the unpacked content to the caller.
func (in *input) handOver(to io.Writer) {
	const step, copies = 1 << 22, 4
	for copied := int64(0); in.Ctx.Err() == nil; copied += step {
		// Whatever parses the copy needs several times its size, and the copy itself may lie in memory.
		table.Must(memory.Check("unpacking "+in.Reading.File, copies*copied))
		_, err := io.CopyN(to, in.Raw, step)
		if err == io.EOF {
			return
		}
		table.Must(in.StreamError(err))
	}
}
