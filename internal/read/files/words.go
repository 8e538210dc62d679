package files

import (
	"strings"

	"mincover/internal/system/memory"
)

// The words and numbers of the formats that are no tables.

const (
	longestStart = 1024
	byteValues   = 256
	mostDigits   = 18 // so many always fit an int64
)

// nextEntry returns the next line that is neither blank nor a comment. It shows the comments to visit.
func (in *input) nextEntry(visit func(comment []byte)) ([]byte, bool) {
	for line, ok := in.Next(); ok; line, ok = in.Next() {
		switch first, _ := word(line); {
		case len(first) == 0:
		case first[0] != '%' && first[0] != '#':
			return line, true
		case visit != nil:
			visit(line)
		}
	}
	return nil, false
}

// start returns as much of a line as any header or comment needs.
func start(line []byte) string { return string(line[:min(len(line), longestStart)]) }

// separator holds the bytes that part the words of the formats that have no text columns.
var separator = [byteValues]bool{' ': true, '\t': true, ',': true, ';': true, '\v': true, '\f': true, 0x1a: true}

// word returns the first word of s, empty if there is none, and what follows it.
func word(s []byte) (first, rest []byte) {
	i := 0
	for i < len(s) && separator[s[i]] {
		i++
	}
	j := i
	for j < len(s) && !separator[s[j]] {
		j++
	}
	return s[i:j], s[j:]
}

func words(s string) []string {
	const bytesPerLetter = 8 // every other one may begin a word
	memory.Expect(bytesPerLetter * int64(len(s)))
	return strings.FieldsFunc(s, func(c rune) bool { return c < byteValues && separator[c] })
}

// natural parses a number of up to 18 digits.
func natural[T string | []byte](s T) (n int64, ok bool) {
	for i := range len(s) {
		digit := s[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + int64(digit)
	}
	return n, len(s) > 0 && len(s) <= mostDigits
}

// naturals parses all the words, or returns nil.
func naturals(words []string) []int64 {
	numbers, ok := memory.Make[int64](len(words)), false
	for i, w := range words {
		if numbers[i], ok = natural(w); !ok {
			return nil
		}
	}
	return numbers
}
