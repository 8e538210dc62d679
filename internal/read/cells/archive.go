package cells

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"io"
	"path"
	"slices"
	"strings"

	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Archives that hold one graph, perhaps beside a readme.

// aside reports whether an archive's member is a readme or the like.
func aside(name string) bool {
	base := strings.ToLower(path.Base(name))
	return strings.HasSuffix(name, "/") || strings.HasPrefix(name, "__MACOSX") ||
		slices.Contains([]string{".md", ".html", ".htm", ".pdf", ".bib", ".json", ".png"}, path.Ext(base)) ||
		slices.ContainsFunc([]string{".", "readme", "licen", "copying", "citation", "meta.", "ent."},
			func(prefix string) bool { return strings.HasPrefix(base, prefix) })
}

func severalGraphs(names []string) error {
	const mostListed = 8
	return table.Refusal("the archive must hold one graph, and has %d candidates %q; unpack the one you want",
		len(names), names[:min(len(names), mostListed)])
}

// openZip holds the archive in memory, since its directory is at the end.
func (in *Input) openZip(r io.Reader) (io.Reader, error) {
	const step = 1 << 24 // bytes between two checks of the memory
	var data bytes.Buffer
	for {
		if err := memory.Check("reading the archive", 2*int64(data.Len())); err != nil {
			return nil, err
		}
		if _, err := io.CopyN(&data, r, step); err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
	}
	archive, err := zip.NewReader(bytes.NewReader(data.Bytes()), int64(data.Len()))
	if err != nil {
		return nil, io.ErrUnexpectedEOF
	}
	var names, documents []string
	members := map[string]*zip.File{}
	for _, file := range archive.File {
		members[file.Name] = file
		if !aside(file.Name) {
			names = append(names, file.Name)
		} else if path.Ext(file.Name) == ".json" && !strings.HasPrefix(path.Base(file.Name), ".") {
			documents = append(documents, file.Name)
		}
	}
	isNoArray := func(name string) bool { return path.Ext(name) != ".npy" }
	switch {
	case members["xl/workbook.xml"] != nil:
		in.Document = "excel"
		return &data, nil
	case members["[Content_Types].xml"] != nil, members["mimetype"] != nil:
		return nil, table.Refusal("it is a document, and no Excel workbook; save the table as .xlsx or CSV")
	case len(names) > 0 && !slices.ContainsFunc(names, isNoArray):
		in.Document = "numpy"
		return &data, nil
	case len(names) == 0:
		names = documents // JSON beside another file describes it, but alone it is the graph
	}
	if len(names) != 1 {
		return nil, severalGraphs(names)
	}
	in.Hint = names[0]
	return members[names[0]].Open()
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
		other, err = t.next()
		if err == nil {
			err = severalGraphs([]string{t.name, other})
		}
	}
	return n, err
}

func (in *Input) openTar(r io.Reader) (io.Reader, error) {
	t := &tarMember{archive: tar.NewReader(r)}
	var err error
	t.name, err = t.next()
	if err == io.EOF {
		err = severalGraphs(nil)
	}
	in.Hint = t.name
	return t, err
}
