package server

import (
	"bytes"
	"crypto/rand"
	"log"
	"os"
	"sync"
	"time"
	"unicode/utf8"
)

// stream turns what is written to a pipe into messages, a batch at a time.
//
// It stands in for the process's own standard output or error, so that compiled
// code and commands are heard too. To know that all has arrived, flush writes a
// mark into the pipe and waits for it to come out.
type stream struct {
	send     func(text string)
	writer   *os.File
	mark     []byte
	flushing sync.Mutex
	flushed  chan struct{}
}

const batchTime = 50 * time.Millisecond

func (s *server) captureStreams() error {
	for name, file := range map[string]**os.File{"stdout": &os.Stdout, "stderr": &os.Stderr} {
		reader, writer, err := os.Pipe()
		if err != nil {
			return err
		}
		st := &stream{writer: writer, mark: []byte("\x00" + rand.Text()), flushed: make(chan struct{}, 1)}
		st.send = func(text string) { s.output("stream", object{"name": name, "text": text}) }
		*file, s.streams = writer, append(s.streams, st)
		go st.relay(reader)
	}
	log.SetOutput(os.Stderr) // it holds the old one
	return nil
}

func (s *server) flushStreams() {
	for _, st := range s.streams {
		st.flushing.Lock()
		if _, err := st.writer.Write(st.mark); err == nil {
			<-st.flushed
		}
		st.flushing.Unlock()
	}
}

func (st *stream) relay(reader *os.File) {
	var pending []byte
	const pipeSize = 1 << 16
	buffer := make([]byte, pipeSize)
	for {
		n, err := reader.Read(buffer)
		if len(pending) == 0 {
			reader.SetReadDeadline(time.Now().Add(batchTime))
		}
		searched := max(len(pending)-len(st.mark), 0)
		pending = append(pending, buffer[:n]...)
		if at := bytes.Index(pending[searched:], st.mark); at >= 0 {
			at += searched
			if at > 0 {
				st.send(string(pending[:at]))
			}
			pending = pending[at+len(st.mark):]
			st.flushed <- struct{}{}
		} else if os.IsTimeout(err) {
			if whole := st.sendable(pending); whole > 0 {
				st.send(string(pending[:whole]))
				pending = pending[whole:]
			}
			reader.SetReadDeadline(time.Now().Add(batchTime))
		} else if err != nil {
			return
		}
		if len(pending) == 0 {
			reader.SetReadDeadline(time.Time{})
		}
	}
}

// sendable returns the length of text without the start of a mark or of a character at its end.
func (st *stream) sendable(text []byte) int {
	if at := bytes.LastIndexByte(text, 0); at >= 0 && bytes.HasPrefix(st.mark, text[at:]) {
		return at
	}
	for at := max(len(text)-utf8.UTFMax+1, 0); at < len(text); at++ {
		if utf8.RuneStart(text[at]) && !utf8.FullRune(text[at:]) {
			return at
		}
	}
	return len(text)
}
