package format

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"mincover/internal/memory"
)

const (
	sampleSize = 1 << 16 // the bytes that detection may look at
	maxLayers  = 4       // of compression and archives, which could otherwise nest for ever
)

// open strips compression and archives from r, settles the format, and leaves UTF-8 in in.r.
func (in *input) open(r *bufio.Reader) error {
	in.hint = in.name
	for layer := 0; ; layer++ {
		inner, err := in.unwrap(r)
		if err != nil {
			in.close()
			return in.streamError(err)
		}
		if inner == nil {
			break
		}
		if layer == maxLayers {
			in.close()
			return in.errorAt(0, "it is packed more than %d times over", maxLayers)
		}
		if r = bufio.NewReaderSize(inner, sampleSize); in.format != "" {
			break // a zip that is one document
		}
		in.reopens = false
	}
	in.r, in.format = r, cmp.Or(in.format, in.opt.Format)
	head, err := r.Peek(sampleSize)
	if err != nil && err != io.EOF {
		return in.streamError(err)
	}
	if binaryDIMACS.Match(head) && (in.format == "" || in.format == "dimacs") {
		in.format = "dimacs-binary"
	}
	from, err := in.encoding(head)
	if err != nil {
		return err
	}
	if in.format == "" {
		text, _ := from.NewDecoder().Bytes(head)
		text = bytes.TrimPrefix(text, []byte(utf8Mark))
		if in.format = detectForeign(in.hint, head, string(text), len(head) < sampleSize); in.format == "" {
			if err := in.refuseUnread(head, string(text)); err != nil {
				return err
			}
		}
	}
	if in.format == "dimacs-binary" || slices.Contains(foreign, in.format) {
		return nil
	}
	if bytes.HasPrefix(head, []byte(utf8Mark)) {
		_, in.err = r.Discard(len(utf8Mark))
	} else if from != encoding.Nop {
		in.r = from.NewDecoder().Reader(r)
	}
	if in.format == "" {
		sample := in.sample()
		in.format = detect(in.hint, sample, in.sampledWhole)
	}
	return in.err
}

// windowLimit is the most that a header may make a decompressor allocate. Several may be nested.
func windowLimit() int64 { return max(memory.Available()/(2*maxLayers), 1<<26) }

// xzDictionaryLimit is at most what the program xz can be made to write. The library that
// writes xz for us has no such limit, which is why another one reads it.
func xzDictionaryLimit() uint32 { return uint32(min(1536<<20, windowLimit())) }

// unwrap returns the content of r if that is compressed or an archive, or else nil.
func (in *input) unwrap(r *bufio.Reader) (io.Reader, error) {
	head, err := r.Peek(512)
	if err != nil && err != io.EOF {
		return nil, err
	}
	at := func(offset int, magic string) bool {
		return len(head) > offset && bytes.HasPrefix(head[offset:], []byte(magic))
	}
	switch {
	case at(0, "\x1f\x8b"):
		return gzip.NewReader(r)
	case at(0, "BZh") && (at(4, "1AY&SY") || at(4, "\x17rE8P")):
		return bzip2.NewReader(r), nil
	case at(0, "\xfd7zXZ\x00"):
		return xz.NewReader(r, xzDictionaryLimit())
	case at(0, "\x28\xb5\x2f\xfd"):
		d, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(min(1<<28, windowLimit()))))
		if err == nil {
			in.closers = append(in.closers, d.Close)
		}
		return d, err
	case at(0, "PK\x03\x04"):
		return in.openZip(r)
	case at(257, "ustar"):
		return in.openTar(r)
	}
	return nil, nil
}

const utf8Mark = "\xef\xbb\xbf"

// encoding returns the encoding that the first bytes or the options name, or else encoding.Nop.
// An unmarked code page is left to the labels, the only place where it matters.
func (in *input) encoding(head []byte) (encoding.Encoding, error) {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts(utf8Mark):
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case starts("\xff\xfe"), starts("\xfe\xff"), len(head) >= 4 && head[0] != 0 && head[1]|head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case len(head) >= 4 && head[1] != 0 && head[0]|head[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), nil
	case in.opt.Encoding != "":
		named, err := htmlindex.Get(strings.Replace(in.opt.Encoding, "latin-", "latin", 1))
		if err != nil {
			return nil, fmt.Errorf("unknown encoding %q", in.opt.Encoding)
		}
		return named, nil
	}
	return encoding.Nop, nil
}
