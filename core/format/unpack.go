package format

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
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
		r = bufio.NewReaderSize(inner, sampleSize)
	}
	in.r, in.format = r, in.opt.Format
	head, err := r.Peek(sampleSize)
	if err != nil && err != io.EOF {
		return in.streamError(err)
	}
	if binary := detectBinary(head); binary != "" && (in.format == "" || in.format == "dimacs") {
		in.format = binary
	}
	if in.format == "dimacs-binary" || in.format == "parquet" {
		return nil
	}
	if err := in.decode(r, head); err != nil {
		return err
	}
	if in.format == "" {
		in.format = detect(in.hint, in.sample())
	}
	return in.err
}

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
		return xz.NewReader(r)
	case at(0, "\x28\xb5\x2f\xfd"):
		d, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<28))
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

// aside reports whether an archive's member is a readme or the like.
func aside(name string) bool {
	base := strings.ToLower(path.Base(name))
	return strings.HasSuffix(name, "/") || strings.HasPrefix(name, "__MACOSX") ||
		slices.Contains([]string{".md", ".html", ".htm", ".pdf", ".bib", ".json", ".png"}, path.Ext(base)) ||
		slices.ContainsFunc([]string{".", "readme", "licen", "copying", "citation", "meta.", "ent."},
			func(prefix string) bool { return strings.HasPrefix(base, prefix) })
}

func severalGraphs(names []string) error {
	return fmt.Errorf("the archive must hold one graph, and has %d candidates %q; unpack the one you want",
		len(names), names[:min(len(names), 8)])
}

// openZip holds the archive in memory, since its directory is at the end.
func (in *input) openZip(r io.Reader) (io.Reader, error) {
	var data bytes.Buffer
	for {
		if err := memory.Check("reading the archive", 2*int64(data.Len())); err != nil {
			return nil, err
		}
		if _, err := io.CopyN(&data, r, 1<<24); err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
	}
	archive, err := zip.NewReader(bytes.NewReader(data.Bytes()), int64(data.Len()))
	if err != nil {
		return nil, err
	}
	var names []string
	var member *zip.File
	for _, file := range archive.File {
		if file.Name == "[Content_Types].xml" {
			return nil, fmt.Errorf("it is an Office document; save the sheet as CSV")
		}
		if !aside(file.Name) {
			names, member = append(names, file.Name), file
		}
	}
	if len(names) != 1 {
		return nil, severalGraphs(names)
	}
	in.hint = member.Name
	return member.Open()
}

// tarMember reads the one graph of a tar archive, and fails at its end if another follows.
type tarMember struct {
	archive *tar.Reader
	name    string
}

func (t *tarMember) next() (string, error) {
	for {
		header, err := t.archive.Next()
		if err != nil {
			return "", err
		}
		if header.Typeflag == tar.TypeReg && !aside(header.Name) {
			return header.Name, nil
		}
	}
}

func (t *tarMember) Read(p []byte) (int, error) {
	n, err := t.archive.Read(p)
	if err == io.EOF {
		var other string
		if other, err = t.next(); err == nil {
			err = severalGraphs([]string{t.name, other})
		}
	}
	return n, err
}

func (in *input) openTar(r io.Reader) (io.Reader, error) {
	t := &tarMember{archive: tar.NewReader(r)}
	var err error
	if t.name, err = t.next(); err == io.EOF {
		err = severalGraphs(nil)
	}
	in.hint = t.name
	return t, err
}

// decode makes in.r yield UTF-8 if the options or the first bytes name another
// encoding. An unmarked code page is left to the labels, the only place where it matters.
func (in *input) decode(r *bufio.Reader, head []byte) error {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var from encoding.Encoding
	switch {
	case starts("\xef\xbb\xbf"):
		_, err := r.Discard(3)
		return err
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), len(head) >= 4 && head[0] != 0 && head[1]|head[3] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(head) >= 4 && head[1] != 0 && head[0]|head[2] == 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case in.opt.Encoding != "":
		var err error
		if from, err = htmlindex.Get(strings.Replace(in.opt.Encoding, "latin-", "latin", 1)); err != nil {
			return fmt.Errorf("unknown encoding %q", in.opt.Encoding)
		}
	default:
		return nil
	}
	in.r = from.NewDecoder().Reader(r)
	return nil
}
