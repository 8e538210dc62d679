package files

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"mincover/internal/read/cells"
	"mincover/internal/system/memory"
)

var byExtension = map[string]string{
	".csv": "csv", ".tsv": "tsv", ".edges": "edgelist", ".edgelist": "edgelist", ".el": "edgelist",
	".adjlist": "adjlist", ".adj": "adjlist", ".mtx": "mtx", ".graph": "metis", ".metis": "metis",
	".dimacs": "dimacs", ".clq": "dimacs", ".col": "dimacs", ".mis": "dimacs", ".mwvc": "dimacs", ".wclq": "dimacs",
	".gr": "pace", ".net": "pajek", ".paj": "pajek", ".sif": "sif",
}

var (
	binaryDIMACS  = regexp.MustCompile(`^\d{1,7} *\r?\n(c.*\n|\s*\n)*p\s+[a-z]+\s+\d+\s+\d+`)
	problemLine   = regexp.MustCompile(`^p[\s,;]+[a-z]+[\s,;]+\d+[\s,;]+\d+`)
	networkxStamp = regexp.MustCompile(`^# GMT \w{3} \w{3} `) // the second line of its adjacency lists
	bannerStart   = regexp.MustCompile(`^%+\s*matrixmarket`)
)

// extension returns the ending of a file's name, before any that tells of compression.
func extension(name string) string {
	name = strings.ToLower(name)
	for _, packed := range []string{".gz", ".bz2", ".xz", ".zst", ".zip"} {
		name = strings.TrimSuffix(name, packed)
	}
	return path.Ext(name)
}

// detect names the format of a text. What the content declares outranks the
// name, and the name outranks the shape of the lines. whole says that the sample is all of it.
func detect(name string, sample []string, whole bool) string {
	const mostBlankLines = 50
	top := strings.Join(sample[:min(len(sample), mostBlankLines)], "\n")
	if bannerStart.MatchString(strings.ToLower(strings.TrimSpace(top))) {
		return "mtx"
	}
	var rows [][]string
	for _, line := range sample {
		line = strings.ToLower(strings.TrimSpace(line[:min(len(line), cells.MaxQuoted)])) // the start of a long row tells enough
		switch {
		case problemLine.MatchString(line) && len(rows) <= 1:
			return "dimacs"
		case strings.HasPrefix(line, "*vertices"):
			return "pajek"
		case len(words(line)) > 0 && !strings.ContainsRune("#%c", rune(line[0])):
			rows = memory.Append(rows, words(line))
		}
	}
	switch format := byExtension[extension(name)]; {
	case len(sample) > 1 && networkxStamp.MatchString(sample[1]), format != "sif" && hasColons(sample):
		return "adjlist"
	case format == "mtx" && !beginsWithSize(sample, rows, whole):
		return "edgelist"
	case format == "" && looksLikeMETIS(rows):
		return "metis"
	case format == "":
		return "edgelist"
	default:
		return format
	}
}

var vertexAndColon = regexp.MustCompile(`^[^\s,;|"]+:(\s|$)`)

// hasColons reports whether every row begins like "7:", and some has a neighbour.
func hasColons(sample []string) bool {
	neighbours := false
	for _, line := range sample {
		if strings.TrimSpace(line) == "" || cells.IsComment(line, true) {
			continue
		}
		vertex := vertexAndColon.FindString(line)
		if vertex == "" {
			return false
		}
		neighbours = neighbours || strings.TrimSpace(line[len(vertex):]) != ""
	}
	return neighbours
}

// beginsWithSize reports whether a file without Matrix Market's banner has its size line, and is no bare edge list.
func beginsWithSize(sample []string, rows [][]string, whole bool) bool {
	if len(rows) == 0 || slices.ContainsFunc(sample, func(line string) bool { return cells.IsComment(line, true) && commentedSize(line) != nil }) {
		return true
	}
	size := naturals(rows[0])
	if len(size) != sizeFields {
		return false
	}
	outside := func(row []string) bool {
		entry := naturals(row[:min(len(row), 2)])
		return len(entry) == 2 && (entry[0] > size[0] || entry[1] > size[1])
	}
	return size[0] == size[1] || !slices.ContainsFunc(rows[1:], outside) && (!whole || size[2] == int64(len(rows)-1))
}

// looksLikeMETIS reports whether rows are a header "n m [fmt [ncon]]" and up to
// n rows of numbers that no edge list would have.
func looksLikeMETIS(rows [][]string) bool {
	if len(rows) < 2 || len(rows[0]) < 2 || len(rows[0]) > metisFields {
		return false
	}
	header := naturals(rows[0])
	hasOddFormat := len(header) > 2 && strings.Trim(rows[0][2], "01") != ""
	if header == nil || header[0] < int64(len(rows)-1) || hasOddFormat {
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
	const oneRowIn = 4
	return uneven*oneRowIn >= len(rows)
}
