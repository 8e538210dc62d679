package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"

	"mincover/kernel/internal/toolchain"
)

func install(args []string) error {
	if runtime.GOOS == "windows" {
		return errors.New("the Go kernel is for Linux and macOS, since Go has no plugins on Windows")
	}
	flags := flag.NewFlagSet("install", flag.ExitOnError)
	prefix := flags.String("prefix", "", "install under DIR/share/jupyter, as for a virtual environment")
	source := flags.String("source", "", "the folder of mincover's Go module")
	with := toolchain.Installed()
	flags.StringVar(&with.Go, "go", with.Go, "the go command, if it is not on the PATH")
	flags.StringVar(&with.Version, "version", with.Version, "the version of mincover, for the Go kernel to report")
	if err := flags.Parse(args); err != nil {
		return err
	}
	data, err := dataDir(*prefix)
	if err != nil {
		return err
	}
	dir, err := filepath.Abs(filepath.Join(data, "kernels", "mincover"))
	if err != nil {
		return err
	}
	installed := filepath.Join(dir, toolchain.Program)
	spec, _ := json.MarshalIndent(map[string]any{
		"argv": []string{installed, "{connection_file}"}, "display_name": "Go (mincover)", "language": "go", "interrupt_mode": "message",
	}, "", "  ")
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	fmt.Println("Compiling the libraries that cells can import. The first time, that takes a few minutes.")
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := toolchain.Install(ctx, dir, *source, with); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, "kernel.json"), spec, 0o644); err != nil {
		return err
	}
	fmt.Println("Installed the Jupyter kernel mincover in", dir)
	return nil
}

// dataDir returns the folder in which Jupyter looks for a user's Jupyter kernels.
func dataDir(prefix string) (string, error) {
	if prefix != "" {
		return filepath.Join(prefix, "share", "jupyter"), nil
	}
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Jupyter"), err
	}
	return filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share")), "jupyter"), err
}
