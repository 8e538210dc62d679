package cells

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Archives that hold one graph, perhaps beside a readme. A zip may hold its edges and its nodes in two files.

var (
	edgesName = regexp.MustCompile(`(?i)(edge|link)(s|list)`)
	nodesName = regexp.MustCompile(`(?i)node(s|list)|vertices`)
)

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
	var data []byte
	for {
		data = memory.Grow(data, sampleSize)
		n, err := r.Read(data[len(data):cap(data)])
		if data = data[:len(data)+n]; err == io.EOF {
			break
		}
		table.Must(in.StreamError(err))
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, io.ErrUnexpectedEOF
	}
	var names, documents []string
	members := map[string]*zip.File{}
	for _, file := range archive.File {
		members[file.Name] = file
		if !aside(file.Name) {
			names = memory.Append(names, file.Name)
		} else if path.Ext(file.Name) == ".json" && !strings.HasPrefix(path.Base(file.Name), ".") {
			documents = memory.Append(documents, file.Name)
		}
	}
	isNoArray := func(name string) bool { return path.Ext(name) != ".npy" }
	switch {
	case members["xl/workbook.xml"] != nil:
		in.Document = "excel"
		return bytes.NewReader(data), nil
	case members["[Content_Types].xml"] != nil, members["mimetype"] != nil:
		return nil, table.Refusal("it is a document, and no Excel workbook; save the table as .xlsx or CSV")
	case len(names) > 0 && !slices.ContainsFunc(names, isNoArray):
		in.Document = "numpy"
		return bytes.NewReader(data), nil
	case len(names) == 0:
		names = documents // JSON beside another file describes it, but alone it is the graph
	}
	holding := func(what *regexp.Regexp) []string {
		return slices.DeleteFunc(memory.Clone(names), func(name string) bool { return !what.MatchString(path.Base(name)) })
	}
	if edges, nodes := holding(edgesName), holding(nodesName); len(edges) == 1 && len(nodes) == 1 {
		if names, in.HasNodes = edges, true; in.Request.Role == table.Nodes {
			names = nodes
		}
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
	names   []string // of the members so far that are no asides
}

// next goes on to the next such member. It fails unless that makes one, or the archive ends after one.
func (t *tarMember) next() error {
	for {
		header, err := t.archive.Next()
		if err == nil && header.Typeflag == tar.TypeReg && !aside(header.Name) {
			t.names = memory.Append(t.names, header.Name)
		} else if err == nil {
			continue
		}
		if len(t.names) != 1 && (err == nil || err == io.EOF) {
			return severalGraphs(t.names)
		}
		return err
	}
}

func (t *tarMember) Read(p []byte) (int, error) {
	n, err := t.archive.Read(p)
	if err == io.EOF {
		err = t.next()
	}
	return n, err
}
