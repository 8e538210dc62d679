package session

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"mincover/kernel/display"
	"mincover/kernel/internal/hooks"
	"mincover/kernel/internal/translate"
)

const (
	// A cell that is blocked, on a channel for instance, is left behind this long after an interrupt.
	grace = 2 * time.Second
	// A panic names at most this many places.
	mostPlaces = 10
)

// await runs a cell's code on a goroutine of its own, and waits for it unless it ignores an interrupt.
func await(ctx context.Context, run func() (display.Data, error)) (display.Data, error) {
	var data display.Data
	done := make(chan error, 1)
	go func() {
		err := errors.New("the cell was ended")
		defer func() {
			defer func() { done <- err }() // describing a panic may call the cell's code, which may end the goroutine
			if fault := recover(); fault != nil {
				err = errors.New("panic: " + hooks.Recovered(fault))
			}
		}()
		data, err = run()
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
	}
	select {
	case <-done:
	case <-time.After(grace):
	}
	return nil, ErrInterrupted
}

// describePanic gives the value of a panic, and the lines of cells that led to it.
func (s *Session) describePanic(value any, calls []runtime.Frame) string {
	var places []string
	for _, call := range calls {
		if translate.IsCell(call.File) {
			places = append(places, translate.Explain(fmt.Sprintf("\n\tat %s:%d", call.File, call.Line), int(s.number.Load())))
		}
	}
	places = slices.Compact(places)
	return fmt.Sprint(value) + strings.Join(places[:min(len(places), mostPlaces)], "")
}

// survive turns a panic in the Go kernel's own work into an error, so that the session's state is not lost.
func survive(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the Go kernel failed on this cell: %v", fault)
		}
	}()
	return work()
}
