// Command kernel is a Jupyter kernel that compiles Go cells, which can import the solver and gonum.
//
//	kernel install [--prefix DIR]   build the Go kernel from a copy of the source, and register it with Jupyter
//	kernel CONNECTION_FILE          serve; Jupyter does this
package main

import (
	"errors"
	"fmt"
	"os"

	"mincover/kernel/internal/server"
)

func main() {
	stderr := os.Stderr // serving redirects it to the notebook
	err := errors.New("usage: mincover-kernel install [--prefix DIR], or mincover-kernel CONNECTION_FILE")
	switch {
	case len(os.Args) > 1 && os.Args[1] == "install":
		err = install(os.Args[2:])
	case len(os.Args) > 1:
		err = server.Serve(os.Args[1])
	}
	if err != nil {
		fmt.Fprintln(stderr, "mincover-kernel:", err)
		os.Exit(2)
	}
}
