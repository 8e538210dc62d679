// Package server connects a session of Go cells to Jupyter's sockets.
package server

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/go-zeromq/zmq4"

	"mincover/kernel/display"
	"mincover/kernel/internal/session"
	"mincover/kernel/internal/wire"
)

type object = map[string]any

type connection struct {
	Transport, IP, Key string
	Scheme             string `json:"signature_scheme"`
	Shell              int    `json:"shell_port"`
	Control            int    `json:"control_port"`
	IOPub              int    `json:"iopub_port"`
	Stdin              int    `json:"stdin_port"`
	Heartbeat          int    `json:"hb_port"`
}

type server struct {
	codec          wire.Codec
	shell, control zmq4.Socket
	iopub          zmq4.Socket
	sending        sync.Mutex
	log            *os.File

	session *session.Session
	streams []*stream
	current atomic.Pointer[wire.Request] // the cell that output belongs to
	silent  atomic.Bool
	queue   chan *wire.Request
	history []entry
	ended   chan struct{}
}

// Serve runs a Go kernel until it is shut down, or the process that started it has gone.
func Serve(connectionFile string) error {
	text, err := os.ReadFile(connectionFile)
	if err != nil {
		return err
	}
	var c connection
	if err := json.Unmarshal(text, &c); err != nil {
		return fmt.Errorf("%s: %w", connectionFile, err)
	}
	if c.Key != "" && c.Scheme != "hmac-sha256" {
		return fmt.Errorf("%s: the signature scheme must be hmac-sha256, not %q", connectionFile, c.Scheme)
	}
	const mostQueued = 1 << 12 // requests
	s := &server{codec: wire.NewCodec(c.Key), log: os.Stderr, queue: make(chan *wire.Request, mostQueued), ended: make(chan struct{}, 1)}
	s.current.Store(&wire.Request{Header: []byte("{}")})
	if err := s.listen(c); err != nil {
		return err
	}
	if err := s.captureStreams(); err != nil {
		return err
	}
	s.session = session.New(s.show)
	// Control messages have a goroutine of their own, so that they never wait behind a cell.
	go s.receive(s.control, func(r *wire.Request) { s.handle(s.control, r) })
	go s.receive(s.shell, func(r *wire.Request) { s.queue <- r })
	go func() {
		for r := range s.queue {
			s.handle(s.shell, r)
		}
	}()
	s.wait()
	return nil
}

func (s *server) listen(c connection) error {
	ctx := context.Background()
	s.shell, s.control = zmq4.NewRouter(ctx), zmq4.NewRouter(ctx)
	s.iopub = zmq4.NewPub(ctx)
	heartbeat := zmq4.NewRep(ctx)
	// By default the publisher drops what comes after 1000 queued messages.
	const mostUnsent = 1 << 20 // messages
	if err := s.iopub.SetOption(zmq4.OptionHWM, mostUnsent); err != nil {
		return err
	}
	sockets := []zmq4.Socket{s.shell, s.control, s.iopub, zmq4.NewRouter(ctx), heartbeat}
	for i, port := range []int{c.Shell, c.Control, c.IOPub, c.Stdin, c.Heartbeat} {
		address := fmt.Sprintf("%s://%s:%d", c.Transport, c.IP, port)
		if c.Transport == "ipc" {
			address = fmt.Sprintf("ipc://%s-%d", c.IP, port)
		}
		if err := sockets[i].Listen(address); err != nil {
			return err
		}
	}
	go func() {
		for {
			if ping, err := heartbeat.Recv(); err == nil {
				heartbeat.Send(ping)
			}
		}
	}()
	return nil
}

func (s *server) wait() {
	interrupts, parent := make(chan os.Signal, 1), os.Getppid()
	signal.Notify(interrupts, os.Interrupt)
	for watch := time.Tick(time.Second); ; {
		select {
		case <-interrupts:
			s.session.Interrupt()
		case <-watch:
			if os.Getenv("JPY_PARENT_PID") != "" && os.Getppid() != parent {
				return
			}
		case <-s.ended:
			s.session.Interrupt()                    // a compiler may be running
			const flushTime = 100 * time.Millisecond // closing a socket would not flush it
			time.Sleep(flushTime)
			return
		}
	}
}

func (s *server) receive(socket zmq4.Socket, deliver func(*wire.Request)) {
	for {
		message, err := socket.Recv()
		if err != nil {
			continue // a client has left
		}
		if r, err := s.codec.Decode(message.Frames); err != nil {
			fmt.Fprintln(s.log, "mincover-kernel: dropped a message:", err)
		} else {
			deliver(r)
		}
	}
}

func (s *server) send(socket zmq4.Socket, route [][]byte, parent *wire.Request, kind string, content object) {
	frames, err := s.codec.Encode(route, parent, kind, content)
	if err == nil {
		s.sending.Lock()
		defer s.sending.Unlock()
		err = socket.SendMulti(zmq4.NewMsgFrom(frames...))
	}
	if err != nil {
		fmt.Fprintf(s.log, "mincover-kernel: cannot send %s: %v\n", kind, err)
	}
}

func (s *server) publish(parent *wire.Request, kind string, content object) {
	s.send(s.iopub, [][]byte{[]byte(kind)}, parent, kind, content)
}

func (s *server) reply(socket zmq4.Socket, r *wire.Request, content object) {
	if content["status"] == nil {
		content["status"] = "ok"
	}
	s.send(socket, r.Route, r, strings.TrimSuffix(r.Type, "request")+"reply", content)
}

// output publishes for the running cell.
func (s *server) output(kind string, content object) {
	if !s.silent.Load() {
		s.publish(s.current.Load(), kind, content)
	}
}

// show displays data in the middle of a cell, after what has been printed so far.
func (s *server) show(data display.Data) {
	s.flushStreams()
	s.output("display_data", object{"data": data, "metadata": object{}, "transient": object{}})
}
