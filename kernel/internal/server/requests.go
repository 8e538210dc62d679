package server

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"runtime"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/go-zeromq/zmq4"

	"mincover/kernel/internal/session"
	"mincover/kernel/internal/toolchain"
	"mincover/kernel/internal/translate"
	"mincover/kernel/internal/wire"
)

// content has the fields of every kind of request.
type content struct {
	Code         string
	Cursor       int `json:"cursor_pos"`
	Silent       bool
	StoreHistory bool `json:"store_history"`
	StopOnError  bool `json:"stop_on_error"`
	Restart      bool
	CommID       string            `json:"comm_id"`
	Expressions  map[string]string `json:"user_expressions"`
	historyRequest
}

// offset returns the cursor in bytes; the protocol counts code points.
func (c content) offset() int {
	runes := []rune(c.Code)
	return len(string(runes[:max(min(c.Cursor, len(runes)), 0)]))
}

func (s *server) handle(socket zmq4.Socket, r *wire.Request) {
	s.publish(r, "status", object{"execution_state": "busy"})
	c := content{StoreHistory: true, StopOnError: true}
	var answer object
	if err := json.Unmarshal(r.Content, &c); err != nil {
		answer = failure("BadRequest", err)
	} else if socket == s.shell || r.Type == "kernel_info_request" {
		answer = s.answerShell(r, c)
	}
	switch r.Type {
	case "interrupt_request":
		s.session.Interrupt()
		answer = object{}
	case "shutdown_request":
		answer = object{"restart": c.Restart}
		defer func() { s.ended <- struct{}{} }()
	}
	// Cells that were queued behind a failed one must not run. A client may answer
	// the reply at once, so they are set aside before it is sent.
	var behind []*wire.Request
	cellFailed := r.Type == "execute_request" && answer["status"] == "error"
	stopsTheRest := cellFailed && c.StopOnError && !c.Silent
	for stopsTheRest && len(s.queue) > 0 {
		behind = append(behind, <-s.queue)
	}
	if answer != nil {
		s.reply(socket, r, answer)
	}
	s.publish(r, "status", object{"execution_state": "idle"})
	for _, next := range behind {
		if next.Type != "execute_request" {
			s.handle(socket, next)
			continue
		}
		s.publish(next, "status", object{"execution_state": "busy"})
		s.reply(socket, next, object{"status": "aborted"})
		s.publish(next, "status", object{"execution_state": "idle"})
	}
}

func (s *server) answerShell(r *wire.Request, c content) object {
	switch r.Type {
	case "kernel_info_request":
		return object{
			"protocol_version": wire.Version, "implementation": "mincover", "implementation_version": cmp.Or(toolchain.Installed().Version, "devel"),
			"banner": "Go cells with mincover and gonum. Type %help.", "help_links": []object{}, "debugger": false,
			"language_info": object{"name": "go", "version": runtime.Version(), "mimetype": "text/x-go", "file_extension": ".go"},
		}
	case "execute_request":
		return s.execute(r, c)
	case "complete_request":
		matches, start := s.session.Complete(c.Code, c.offset())
		return object{"matches": matches, "metadata": object{},
			"cursor_start": utf8.RuneCountInString(c.Code[:start]), "cursor_end": utf8.RuneCountInString(c.Code[:c.offset()])}
	case "inspect_request":
		if help := s.session.Inspect(c.Code, c.offset()); help != "" {
			return object{"found": true, "data": object{"text/plain": help}, "metadata": object{}}
		}
		return object{"found": false, "data": object{}, "metadata": object{}}
	case "is_complete_request":
		if status := translate.Completeness(c.Code); status != "incomplete" {
			return object{"status": status}
		}
		return object{"status": "incomplete", "indent": "\t"}
	case "history_request":
		return object{"history": c.answer(s.history)}
	case "comm_info_request":
		return object{"comms": object{}}
	case "comm_open":
		s.publish(r, "comm_close", object{"comm_id": c.CommID, "data": object{}})
	}
	return nil
}

func (s *server) execute(r *wire.Request, c content) object {
	s.flushStreams()
	s.current.Store(r)
	s.silent.Store(c.Silent)
	stored := c.StoreHistory && !c.Silent
	if stored {
		s.history = append(s.history, entry{code: c.Code})
	}
	count := len(s.history)
	s.output("execute_input", object{"code": c.Code, "execution_count": count})
	data, err := s.session.Run(c.Code, count)
	s.flushStreams()
	if err != nil {
		name := "Error"
		if errors.Is(err, session.ErrInterrupted) {
			name = "Interrupted"
		}
		answer := failure(name, err)
		s.output("error", object{"ename": name, "evalue": answer["evalue"], "traceback": answer["traceback"]})
		answer["execution_count"] = count
		return answer
	}
	if data != nil {
		s.output("execute_result", object{"execution_count": count, "data": data, "metadata": object{}})
	}
	if stored {
		s.history[count-1].output = data["text/plain"]
	}
	return object{"execution_count": count, "payload": []object{}, "user_expressions": s.evaluate(c.Expressions)}
}

// evaluate answers the user_expressions of a request. An error in one does not fail the cell.
func (s *server) evaluate(expressions map[string]string) object {
	defer s.flushStreams()
	answers := object{}
	for _, name := range slices.Sorted(maps.Keys(expressions)) {
		data, err := s.session.Evaluate(expressions[name])
		switch {
		case err != nil:
			answers[name] = failure("Error", err)
		case data == nil:
			answers[name] = object{"status": "ok", "data": object{}, "metadata": object{}}
		default:
			answers[name] = object{"status": "ok", "data": data, "metadata": object{}}
		}
	}
	return answers
}

func failure(name string, err error) object {
	return object{"status": "error", "ename": name, "evalue": err.Error(), "traceback": strings.Split(err.Error(), "\n")}
}
