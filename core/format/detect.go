package format

import (
	"bytes"
	"path"
	"regexp"
	"slices"
	"strings"
)

var byExtension = map[string]string{
	".csv": "csv", ".tsv": "tsv", ".edges": "edgelist", ".edgelist": "edgelist", ".el": "edgelist",
	".adjlist": "adjlist", ".adj": "adjlist", ".mtx": "mtx", ".graph": "metis", ".metis": "metis",
	".dimacs": "dimacs", ".clq": "dimacs", ".col": "dimacs", ".mis": "dimacs", ".mwvc": "dimacs",
	".gr": "pace", ".net": "pajek", ".paj": "pajek",
}

var (
	binaryDIMACS = regexp.MustCompile(`^\d{1,7} *\r?\n(c.*\n|\s*\n)*p\s+[a-z]+\s+\d+\s+\d+`)
	problemLine  = regexp.MustCompile(`^p[\s,;]+[a-z]+[\s,;]+\d+[\s,;]+\d+`)
	gmlStart     = regexp.MustCompile(`(?m)^\s*graph\s*\[`)
	bannerStart  = regexp.MustCompile(`^%+\s*matrixmarket`)
)

// extension returns the ending of a file's name, before any that tells of compression.
func extension(name string) string {
	name = strings.ToLower(name)
	for _, packed := range []string{".gz", ".bz2", ".xz", ".zst", ".zip"} {
		name = strings.TrimSuffix(name, packed)
	}
	return path.Ext(name)
}

func detectBinary(head []byte) string {
	switch {
	case bytes.HasPrefix(head, []byte("PAR1\x15")):
		return "parquet"
	case binaryDIMACS.Match(head):
		return "dimacs-binary"
	}
	return ""
}

// detect names the format of a text. What the content declares outranks the
// name, and the name outranks the shape of the lines.
func detect(name string, sample []string) string {
	text := strings.ToLower(strings.TrimSpace(strings.Join(sample[:min(len(sample), 50)], "\n")))
	switch {
	case strings.HasPrefix(text, "<") && strings.Contains(text, "<graphml"):
		return "graphml"
	case strings.HasPrefix(text, "<") && strings.Contains(text, "<gexf"):
		return "gexf"
	case gmlStart.MatchString(text):
		return "gml"
	case bannerStart.MatchString(text):
		return "mtx"
	}
	var rows [][]string
	for _, line := range sample {
		line = strings.ToLower(strings.TrimSpace(line))
		switch {
		case problemLine.MatchString(line) && len(rows) <= 1:
			return "dimacs"
		case strings.HasPrefix(line, "*vertices"):
			return "pajek"
		case len(words(line)) > 0 && !strings.ContainsRune("#%c", rune(line[0])):
			rows = append(rows, words(line))
		}
	}
	switch format := byExtension[extension(name)]; {
	case format == "" && looksLikeMETIS(rows):
		return "metis"
	case format == "":
		return "edgelist"
	default:
		return format
	}
}

// looksLikeMETIS reports whether rows are a header "n m [fmt [ncon]]" and up to
// n rows of numbers that no edge list would have.
func looksLikeMETIS(rows [][]string) bool {
	if len(rows) < 2 || len(rows[0]) < 2 || len(rows[0]) > 4 {
		return false
	}
	header := naturals(rows[0])
	if header == nil || header[0] < int64(len(rows)-1) || len(header) > 2 && strings.Trim(rows[0][2], "01") != "" {
		return false
	}
	plain := len(header) == 2 || header[2] == 0
	uneven := 0
	for v, row := range rows[1:] {
		numbers := naturals(row)
		if numbers == nil || plain && (slices.Min(numbers) < 1 || slices.Max(numbers) > header[0]) {
			return false
		}
		if len(row) != len(header) && (len(row) > 1 || v < len(rows)-2) { // a short last row is a cut
			uneven++
		}
	}
	return uneven*4 >= len(rows)
}
