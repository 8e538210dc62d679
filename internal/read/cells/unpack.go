package cells

import (
	"archive/tar"
	"bufio"
	"bytes"
	"compress/bzip2"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"

	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

const (
	sampleSize = 1 << 16 // the bytes that detection may look at
	maxLayers  = 4       // of compression and archives, which could otherwise nest for ever

	// What a decompressor may allocate: at least, and at most for each of two formats.
	leastWindow    = 1 * memory.MiB
	mostXZWindow   = 1536 * memory.MiB
	mostZstdWindow = 256 * memory.MiB

	// A tar archive begins with a header, which has its magic word at an offset.
	tarHeaderSize, tarMagicAt = 512, 257
	bzip2BlockAt              = len("BZh9")
)

// Open takes compression and archives off a file. The reading has the file's name.
// A text is then begun with Decode, and anything else is read from Raw.
func (in *Input) Open(content io.Reader) {
	r := bufio.NewReaderSize(content, sampleSize)
	in.Hint = in.Reading.File
	for layer := 0; in.Document == ""; layer++ {
		inner, err := in.unwrap(r)
		if table.Must(in.StreamError(err)); inner == nil {
			break
		} else if layer == maxLayers {
			panic(table.Refusal("it is packed more than %d times over", maxLayers))
		}
		r, in.Packed = bufio.NewReaderSize(inner, sampleSize), in.Packed || in.Document == ""
	}
	head, err := r.Peek(sampleSize)
	if err != io.EOF {
		table.Must(in.StreamError(err))
	}
	in.Raw, in.Head = r, head
	in.findCharset()
}

// HeadIsAll reports whether the content ends within Head.
func (in *Input) HeadIsAll() bool { return len(in.Head) < sampleSize }

// windowLimit is the most that a header may make a decompressor allocate. One takes up to twice its window, and several
// may be nested. The usual windows are allowed while they fit at all.
func windowLimit() int64 {
	const usualWindow = 64 * memory.MiB
	available := memory.Available()
	for limit := max(available/(2*maxLayers), usualWindow); limit > leastWindow; limit /= 2 {
		if 2*limit <= available && memory.Check("", 2*limit) == nil {
			return limit
		}
	}
	return leastWindow
}

// xzDictionaryLimit is at most what the program xz can be made to write. The library that
// writes xz for us has no such limit, which is why another one reads it.
func xzDictionaryLimit() uint32 { return uint32(min(mostXZWindow, windowLimit())) }

// unwrap returns the content of r if that is compressed or an archive, or else nil.
func (in *Input) unwrap(r *bufio.Reader) (io.Reader, error) {
	head, err := r.Peek(tarHeaderSize)
	if err != nil && err != io.EOF {
		return nil, err
	}
	at := func(offset int, magic string) bool {
		return len(head) > offset && bytes.HasPrefix(head[offset:], []byte(magic))
	}
	switch {
	case at(0, "\x1f\x8b"):
		return gzip.NewReader(r)
	case at(0, "BZh") && (at(bzip2BlockAt, "1AY&SY") || at(bzip2BlockAt, "\x17rE8P")):
		return bzip2.NewReader(r), nil
	case at(0, "\xfd7zXZ\x00"):
		return xz.NewReader(r, xzDictionaryLimit())
	case at(0, "\x28\xb5\x2f\xfd"): // without concurrency it starts no goroutine, and so needs no closing
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(min(mostZstdWindow, windowLimit()))))
	case at(0, "PK\x03\x04"):
		return in.openZip(r)
	case at(tarMagicAt, "ustar"):
		member := &tarMember{archive: tar.NewReader(r)}
		table.Must(in.StreamError(member.next()))
		in.Hint = member.names[0]
		return member, nil
	}
	return nil, nil
}
