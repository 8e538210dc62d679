package cells

import (
	"bytes"
	"cmp"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// A byte-order mark, or the caller, names the encoding of a whole file. Without either, the bytes
// pass as they are, and an unmarked code page is left to the labels, the only place where it matters.

const utf8Mark = "\xef\xbb\xbf"

type charset struct {
	name     string
	whole    encoding.Encoding // of the stream
	fallback encoding.Encoding // of a label that is not UTF-8; nil for Windows-1252
	doubted  bool
}

// pythonNames are those of Python's codecs that the indexes of the web and of IANA spell otherwise.
var pythonNames = map[string]string{
	"utf-8-sig": "utf-8", "utf-16-le": "utf-16le", "utf-16-be": "utf-16be", "mac-roman": "macintosh", "macroman": "macintosh",
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874",
}

// lookUpEncoding returns nil for a name that is unknown.
func lookUpEncoding(name string) encoding.Encoding {
	dashed := strings.ReplaceAll(strings.ToLower(name), "_", "-")
	for _, spelling := range []string{name, cmp.Or(pythonNames[dashed], dashed), strings.ReplaceAll(dashed, "-", "")} {
		found, err := htmlindex.Get(spelling)
		if err != nil {
			found, _ = ianaindex.IANA.Encoding(spelling)
		}
		if found == unicode.UTF8 {
			return encoding.Nop
		} else if found != nil {
			return found
		}
	}
	return nil
}

func (in *Input) findCharset() {
	head, c := in.Head, &in.charset
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	c.name, c.whole = "utf-8", encoding.Nop
	switch {
	case starts(utf8Mark):
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		c.name, c.whole = "utf-32", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), startsAsUTF16(head, 0):
		c.name, c.whole = "utf-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case startsAsUTF16(head, 1):
		c.name, c.whole = "utf-16", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case in.Request.Encoding != "":
		c.name = in.Request.Encoding
		if c.whole = lookUpEncoding(c.name); c.whole == nil {
			panic(table.Refusal("unknown encoding %q", c.name))
		}
	case in.Request.FallbackEncoding != "" && lookUpEncoding(in.Request.FallbackEncoding) != encoding.Nop:
		c.fallback = lookUpEncoding(in.Request.FallbackEncoding)
	}
}

// startsAsUTF16 reports whether the first two characters look like ASCII in two bytes each, of which the given one is the low.
func startsAsUTF16(head []byte, low int) bool {
	const width = 2
	high := 1 - low
	return len(head) >= 2*width && head[low] != 0 && head[high]|head[width+high] == 0
}

// HeadText returns Head as UTF-8.
func (in *Input) HeadText() string {
	text, _ := in.charset.whole.NewDecoder().Bytes(in.Head)
	return strings.TrimPrefix(string(text), utf8Mark)
}

// Decode begins the content as text.
func (in *Input) Decode() {
	if bytes.HasPrefix(in.Head, []byte(utf8Mark)) {
		_, in.Err = io.CopyN(io.Discard, in.Raw, int64(len(utf8Mark)))
	} else if in.charset.whole != encoding.Nop {
		in.Raw = in.charset.whole.NewDecoder().Reader(in.Raw)
	}
	in.Reading.State("encoding", in.charset.name)
	if in.charset.name != "utf-8" {
		in.Reading.Note("encoding", in.charset.name)
	}
}

// Text returns a label as UTF-8. If it is not, the reading tells of that, once.
func (in *Input) Text(label string) string {
	c := &in.charset
	if utf8.ValidString(label) {
		decodedAsTold := in.Request.Encoding != "" && c.whole != encoding.Nop
		if decodedAsTold && !c.doubted && strings.ContainsRune(label, utf8.RuneError) {
			c.doubted = true
			in.Reading.Doubt(table.Warning("some bytes of the label %s are not %s", Excerpt(label), c.name).Or(table.Choice("encoding")))
		}
		return label
	}
	text := in.Decoded(label)
	if !c.doubted {
		c.doubted, c.name = true, in.Request.FallbackEncoding
		if c.fallback == nil {
			c.name = "windows-1252"
			in.Reading.Doubt(table.Warning("it is not UTF-8, so labels such as %s are read as Windows-1252", Excerpt(text)).
				Or(table.Choice("encoding").To("if that is wrong")))
		}
		in.Reading.State("encoding", c.name)
		in.Reading.Note("encoding", c.name)
	}
	return text
}

// Decoded is Text without a word to anyone.
func (in *Input) Decoded(cell string) string {
	if utf8.ValidString(cell) {
		return cell
	}
	if in.charset.fallback != nil {
		text, _ := in.charset.fallback.NewDecoder().String(cell)
		return text
	}
	runes := memory.Make[rune](len(cell))
	for i := range len(cell) {
		runes[i] = charmap.Windows1252.DecodeByte(cell[i])
		if runes[i] == utf8.RuneError {
			runes[i] = rune(cell[i]) // the five unassigned bytes must stay distinct
		}
	}
	return string(runes)
}
