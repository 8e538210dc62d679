package format

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// layout is how an edge list is arranged, as worked out from its first lines.
type layout struct {
	delimiter      byte
	skip           int // the lines up to the first edge: comments, titles and the header
	source, target int // columns
	named          bool
	numeric        bool // the endpoints in the sample are integers
	// doubted is the first row if nothing shows whether it is a header or an edge.
	doubted *row
}

// row is a line of the sample that is neither blank nor a comment.
type row struct {
	line   int
	fields []string
}

func (r row) filled() int {
	return len(slices.DeleteFunc(slices.Clone(r.fields), func(f string) bool { return f == "" }))
}

func (r row) integers(columns ...int) (count int) {
	for _, c := range columns {
		if c < len(r.fields) && integer.MatchString(r.fields[c]) {
			count++
		}
	}
	return count
}

var (
	sourceName = regexp.MustCompile(`^(node|vertex|id)?(source|src|from|start|origin|tail|head|sender)(node|vertex)?(id|name|label)?$`)
	targetName = regexp.MustCompile(`^(node|vertex|id)?(target|tgt|dst|dest|destination|to|end|tail|head|receiver|recipient)(node|vertex)?(id|name|label)?$`)
	firstName  = regexp.MustCompile(`^(node|vertex|id|user|person|name|character|protein|gene|author|actor|col|column)(id)?[1a]$`)
	secondName = regexp.MustCompile(`^(node|vertex|id|user|person|name|character|protein|gene|author|actor|col|column)(id)?[2b]$`)
	otherName  = regexp.MustCompile(`^(edgeid|index|unnamed0|w|weights?|value|count|score|cost|length|distance|rating|sign|type|label|time|timestamp|date|year|notes?|comments?|remarks?|description)$`)
	notLetters = regexp.MustCompile(`[^a-z0-9]`)
)

func plainName(name string) string { return notLetters.ReplaceAllString(strings.ToLower(name), "") }

// knownColumns returns the columns whose names say that they are endpoints.
func knownColumns(names []string) (source, target int, ok bool) {
	for _, pair := range [][2]*regexp.Regexp{{sourceName, targetName}, {firstName, secondName}} {
		source, target = -1, -1
		for i, name := range names {
			if name = plainName(name); source < 0 && pair[0].MatchString(name) {
				source = i
			} else if target < 0 && pair[1].MatchString(name) {
				target = i
			}
		}
		if source >= 0 && target >= 0 {
			return source, target, true
		}
	}
	return 0, 0, false
}

// cellError matches a spreadsheet's error value, which is a broken endpoint and no comment.
var cellError = regexp.MustCompile(`^#(N/A|REF!|VALUE!|NAME\?|NUM!|NULL!|DIV/0!)`)

// isComment reports whether a line is a comment. Among names, "#go,#python" is an edge.
func isComment[T string | []byte](line T, numeric bool) bool {
	for len(line) > 0 && (line[0] == ' ' || line[0] == '\t') {
		line = line[1:]
	}
	if len(line) == 0 || line[0] != '#' && line[0] != '%' {
		return false
	}
	if len(line) > 3 && line[1] >= 'D' && line[1] <= 'V' && cellError.MatchString(string(line)) {
		return false
	}
	return numeric || len(line) == 1 || strings.IndexByte(" \t#%-=", line[1]) >= 0
}

func sampleRows(sample []string, delimiter byte, numeric bool) (rows []row) {
	for i := 0; i < len(sample); i++ {
		line := sample[i]
		if isComment(line, numeric) || i == 0 && strings.HasPrefix(line, "sep=") {
			continue
		}
		r := row{line: i + 1}
		fields, open := split(nil, []byte(line), delimiter)
		for ; open && i+1 < len(sample) && i < r.line+20; i++ {
			line += "\n" + sample[i+1]
			fields, open = split(nil, []byte(line), delimiter)
		}
		if open {
			fields = append(fields, []byte(line), []byte(line)) // the reader will report it
		}
		for _, f := range fields {
			r.fields = append(r.fields, string(f))
		}
		if r.filled() > 0 && (r.filled() > 1 || !isComment(line, true)) {
			rows = append(rows, r)
		}
	}
	return rows
}

var quotedText = regexp.MustCompile(`(^|[\s,;|])(?:"[^"]*")+`)

// findDelimiter returns the delimiter that makes pairs of integers of the most
// rows or, failing that, the first that splits about as many rows as any.
func findDelimiter(sample []string) byte {
	if len(sample[0]) == 5 && strings.HasPrefix(sample[0], "sep=") {
		return sample[0][4]
	}
	sample = strings.Split(quotedText.ReplaceAllString(strings.Join(sample, "\n"), "${1}q"), "\n")
	best, bestScore := byte(' '), 0
	for _, delimiter := range []byte("\t;,| ") {
		rows, parted, pairs := sampleRows(sample, delimiter, false), 0, 0
		for _, r := range rows {
			if len(r.fields) >= 2 {
				parted++
			}
			pairs += r.integers(0, 1) / 2
		}
		score := parted
		if 2*pairs > len(rows) {
			score += 2 * len(rows)
		}
		// Names hold spaces, so white space must do clearly better to win.
		if delimiter == ' ' {
			score /= 2
		}
		if score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	return best
}

func findLayout(in *input, sample []string) (*layout, error) {
	l := &layout{target: 1, delimiter: findDelimiter(sample)}
	if in.opt.Delimiter != "" {
		l.delimiter = in.opt.Delimiter[0]
	}
	rows := sampleRows(sample, l.delimiter, true)
	if l.numeric = len(rows) > 0 && rows[len(rows)-1].integers(0, 1) == 2; !l.numeric {
		rows = sampleRows(sample, l.delimiter, false)
	}
	if len(rows) == 0 {
		return l, nil
	}
	first, named := findHeader(rows, &in.opt)
	if first > 0 && !named {
		in.opt.warn("%s: the text above line %d is skipped as a title", in.name, rows[first].line)
	}
	l.skip, l.named = rows[first].line-1, named
	var names []string
	if named {
		l.skip, names = rows[first].line, rows[first].fields
	} else if in.opt.Header == "" && rows[first].integers(0, 1) == 0 && l.delimiter != ' ' {
		l.doubted = &rows[first]
	}
	return l, l.chooseColumns(in, names)
}

// findHeader returns the first row below any title, and whether it names the columns.
func findHeader(rows []row, opt *Options) (first int, named bool) {
	top := rows[:min(len(rows), 10)]
	for i, r := range top {
		_, _, known := knownColumns(r.fields)
		_, isPosition := natural(opt.Source)
		asked := opt.Source != "" && !isPosition && columnOf(r.fields, opt.Source) >= 0
		fits := i == len(rows)-1 || len(r.fields) <= len(rows[len(rows)-1].fields)+1 || i == 0 && len(r.fields) == len(rows[1].fields)
		if opt.Header != "false" && (asked || known && fits) {
			return i, true
		}
		if r.integers(0, 1) == 2 || i > 0 && r.filled() > 1 && r.filled() == top[i-1].filled() {
			break // the edges have begun
		}
	}
	// A title is text, of another width than the table.
	width, numeric := len(rows[len(rows)/2].fields), rows[len(rows)-1].integers(0, 1) == 2
	for first < len(top)-1 && top[first].integers(0) == 0 &&
		(top[first].filled() == 1 && (top[first+1].filled() != 2 || top[first+1].integers(0, 1) == 0 && numeric) || len(top[first].fields) == 1 ||
			len(top[first].fields) != width && numeric) {
		first++
	}
	if opt.Header != "" {
		return first, opt.Header == "true"
	}
	r, body := rows[first], rows[first+1:]
	if len(r.fields) > 2 && r.fields[0] == "" && (r.integers(1, 2) == 0 || r.fields[1] == "0" && r.fields[2] == "1") {
		return first, true // pandas leaves its index column unnamed
	}
	for column, name := range r.fields { // a word above a column of numbers is its name
		_, err := strconv.ParseFloat(name, 64)
		if err != nil && name != "" && len(body) > 0 && r.integers(0, 1) == 0 && !slices.ContainsFunc(body, func(b row) bool {
			return column >= len(b.fields) || b.fields[column] != "" && !decimal.MatchString(b.fields[column])
		}) {
			return first, true
		}
	}
	return first, len(r.fields) >= 2 && plainName(r.fields[0]) == "u" && plainName(r.fields[1]) == "v" &&
		!slices.ContainsFunc(body, func(b row) bool { return columnOf(b.fields, "u") >= 0 || columnOf(b.fields, "v") >= 0 }) &&
		len(body) > 0
}

var decimal = regexp.MustCompile(`^[-+]?\d*[.,]?\d+([eE][-+]?\d+)?$`)

func columnOf(names []string, want string) int {
	if i := slices.Index(names, want); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, want) })
}

func (l *layout) chooseColumns(in *input, names []string) error {
	if in.opt.Source != "" {
		for i, want := range []string{in.opt.Source, in.opt.Target} {
			column := columnOf(names, want)
			if position, ok := natural(want); column < 0 && ok && position < 1<<20 {
				column = int(position)
			} else if column < 0 {
				return in.errorAt(l.skip, "there is no column %q; the columns are %q", want, names)
			}
			*[]*int{&l.source, &l.target}[i] = column
		}
		return nil
	}
	if source, target, ok := knownColumns(names); ok {
		l.source, l.target = source, target
		return nil
	}
	if len(names) <= 2 && !slices.ContainsFunc(names, func(name string) bool { return plainName(name) == "weight" }) {
		return nil
	}
	var candidates []int
	for i, name := range names {
		if name != "" && !otherName.MatchString(plainName(name)) {
			candidates = append(candidates, i)
		}
	}
	if len(candidates) != 2 {
		return in.errorAt(l.skip, "which of the columns %q are the endpoints? Name them with the options source and target",
			names[:min(len(names), 20)])
	}
	l.source, l.target = candidates[0], candidates[1]
	return nil
}
