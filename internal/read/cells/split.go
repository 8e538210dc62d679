package cells

import (
	"bytes"

	"mincover/internal/system/memory"
)

const (
	// MaxColumns is the most fields that are held at once. A field takes 24 bytes, and may be 1 in the file.
	MaxColumns = 1 << 16
	// MaxQuoted is the most bytes over which a quoted field may span lines; past that its quote is unclosed.
	MaxQuoted = 1 << 16
)

// Dialect is how the lines of a table are cut into cells. No text has a NUL, so 0 is "none".
type Dialect struct {
	Delimiter byte // ' ' stands for any run of white space
	Quote     byte
	// Numeric says that labels are numbers, so that every line that begins with # or % is a comment.
	Numeric bool
}

func (d Dialect) isBlank(c byte) bool {
	return (c == ' ' || c == '\t') && (c != d.Delimiter || c == ' ')
}

// fieldEnd returns the position of the next delimiter, or the end of the line.
func (d Dialect) fieldEnd(line []byte, i int) int {
	if d.Delimiter == twoColons {
		field, _, _ := bytes.Cut(line[i:], []byte("::"))
		return i + len(field)
	}
	other := d.Delimiter
	if other == ' ' {
		other = '\t'
	}
	for i < len(line) && line[i] != d.Delimiter && line[i] != other {
		i++
	}
	return i
}

// quoting is what Split has seen of quotes.
type quoting int

const (
	unquoted quoting = iota
	quoted           // every field that begins with a quote ends with it
	loose            // text follows some closing quote
	open             // the last quote is not closed
)

// Split appends the fields of a line, trimmed and unquoted. rest is nil unless there are more than MaxColumns.
//
// encoding/csv is several times slower, and knows nothing of runs of white space.
func (d Dialect) Split(fields [][]byte, line []byte) (_ [][]byte, rest []byte, seen quoting) {
	for i := 0; ; i++ {
		for i < len(line) && line[i] <= ' ' && d.isBlank(line[i]) {
			i++
		}
		if i >= len(line) && d.Delimiter == ' ' {
			return fields, nil, seen
		}
		if len(fields) == MaxColumns {
			return fields, line[i:], seen
		}
		var inQuotes []byte
		start := i
		if i < len(line) && line[i] == d.Quote {
			if inQuotes, i = d.unquote(line, i); inQuotes == nil {
				return fields, nil, open
			}
		}
		first := i
		i = d.fieldEnd(line, i)
		field := line[first:i]
		if n := len(field); n > 0 && (field[n-1]-'!' > '~'-'!' || field[0] > '~') {
			field = bytes.Trim(field, " \t\u00a0\x1a")
		}
		if inQuotes != nil {
			seen = max(seen, quoted)
			if len(field) > 0 && d.Delimiter == ' ' { // one word, such as "Blue"_Gene
				seen, inQuotes = loose, line[start:i]
			} else if len(field) > 0 {
				seen, inQuotes = loose, memory.Concat(inQuotes, field)
			}
			field = inQuotes
		}
		fields = memory.Append(fields, field)
		if i >= len(line) {
			return fields, nil, seen
		} else if d.Delimiter == twoColons {
			i++
		}
	}
}

// closingQuote returns the position of the first quote from i on that is not doubled, or -1.
func (d Dialect) closingQuote(text []byte, i int) int {
	for ; i < len(text); i++ {
		if text[i] == d.Quote {
			if i++; i == len(text) || text[i] != d.Quote {
				return i - 1
			}
		}
	}
	return -1
}

// unquote returns the text of the quoted field at line[start], or nil, and its end.
func (d Dialect) unquote(line []byte, start int) (text []byte, end int) {
	if end = d.closingQuote(line, start+1); end < 0 {
		return nil, len(line)
	}
	if text = line[start+1 : end]; bytes.IndexByte(text, d.Quote) >= 0 {
		text = bytes.ReplaceAll(text, []byte{d.Quote, d.Quote}, []byte{d.Quote})
	}
	return text, end + 1
}

// withoutEscapes returns a line in which R's write.table has put a backslash before each quote
// within a field, with those quotes doubled instead. It returns nil for any other line, such as
// one with a quoted folder of Windows, which ends in a backslash.
func (d Dialect) withoutEscapes(line []byte) []byte {
	escaped := []byte{'\\', d.Quote}
	if !bytes.Contains(line, escaped) || d.isTidy(line) {
		return nil
	}
	if doubled := bytes.ReplaceAll(line, escaped, []byte{d.Quote, d.Quote}); d.isTidy(doubled) {
		return doubled
	}
	return nil
}

// isTidy reports whether all the quotes of a line enclose whole fields, or are doubled within them.
func (d Dialect) isTidy(line []byte) bool {
	for i := 0; i < len(line); i++ {
		if line[i] != d.Quote {
			continue
		}
		end := d.closingQuote(line, i+1)
		bounds := func(at int) bool { return at < 0 || at == len(line) || line[at] == d.Delimiter || d.isBlank(line[at]) }
		if end < 0 || !bounds(i-1) || !bounds(end+1) {
			return false
		}
		i = end
	}
	return true
}
