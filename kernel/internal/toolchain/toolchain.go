// Package toolchain turns Go source into code that runs in this process: it
// compiles a package, links it as a plugin and loads that.
//
// A plugin loads only if every package that it shares with the Go kernel was built
// from the same source, by the same compiler, with the same settings. So an installed
// kernel has its own copy of the module beside it, and is itself built from that copy.
package toolchain

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
)

// Toolchain is the Go that built this program, at work on one copy of the module.
type Toolchain struct {
	module  string
	env     []string // taken at the start, since cells may change the process's own
	goTool  string
	root    string
	toolDir string
	cc      string
}

// find returns the toolchain for the module in a folder, or says what is missing.
// It tries the Go of the installation before the one on the PATH, and its C compiler unless CC names another.
func find(ctx context.Context, module string, environment []string, with Installation) (*Toolchain, error) {
	t := &Toolchain{module: module, env: slices.Concat([]string{"CC=" + with.CC}, environment, buildSettings())}
	problem := fmt.Errorf("cells need the Go compiler, and there is no go command on the PATH; install %s and restart the Go kernel", runtime.Version())
	for _, candidate := range []string{with.Go, "go"} {
		var err error
		t.goTool, err = exec.LookPath(candidate)
		if err != nil {
			continue
		}
		said, err := t.run(ctx, t.goTool, "env", "GOVERSION", "GOROOT", "GOTOOLDIR", "CC")
		values := strings.Split(said, "\n")
		switch {
		case err != nil || len(values) < 4:
			problem = fmt.Errorf("cells need the Go compiler, and %s does not work: %v", t.goTool, err)
		case release(values[0]) != release(runtime.Version()):
			problem = fmt.Errorf("this Go kernel was built by %s, but %s is %s; run `mincover kernel install` again", runtime.Version(), t.goTool, values[0])
		default:
			t.root = values[1]
			t.toolDir = values[2]
			t.cc = values[3]
			return t, t.checkC()
		}
	}
	return nil, problem
}

// release is a version without the experiments that may follow it.
func release(version string) string {
	version, _, _ = strings.Cut(version, " ")
	version, _, _ = strings.Cut(version, "-X:")
	return version
}

func (t *Toolchain) checkC() error {
	program, _, _ := strings.Cut(t.cc, " ")
	if strings.IndexAny(t.cc, `'"`) == 0 {
		program, _, _ = strings.Cut(t.cc[1:], t.cc[:1])
	}
	if _, err := exec.LookPath(program); err != nil {
		return fmt.Errorf("cells need a C compiler to link them, and %q is not on the PATH; install it, or name another in CC, and restart the Go kernel", program)
	}
	return nil
}

// buildSettings returns the variables that make the go command build as it built this
// program, whatever the user has set since. An empty value would let the user's
// `go env -w` through, so GOFLAGS always holds something.
func buildSettings() []string {
	settings := []string{"GOFLAGS=-trimpath -buildvcs=false -mod=readonly", "GOWORK=off", "GO111MODULE=on", "GOEXPERIMENT=", "GOROOT="}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if strings.HasPrefix(s.Key, "GO") {
				settings = append(settings, s.Key+"="+s.Value)
			}
		}
	}
	return append(settings, "CGO_ENABLED=1")
}

// run runs a tool in the module's folder and returns its output. If it fails, the error is what it said.
func (t *Toolchain) run(ctx context.Context, program string, args ...string) (string, error) {
	return t.runIn(ctx, t.module, nil, program, args...)
}

// runIn is run in another folder, with more variables in the environment.
func (t *Toolchain) runIn(ctx context.Context, dir string, variables []string, program string, args ...string) (string, error) {
	var output, complaints bytes.Buffer
	c := Command(ctx, program, args...)
	c.Dir, c.Env = dir, slices.Concat(t.env, variables)
	c.Stdout, c.Stderr = &output, &complaints
	err := c.Run()
	if complaints.Len() == 0 {
		complaints = output // where the compiler complains
	}
	if err != nil && complaints.Len() > 0 {
		err = errors.New(strings.TrimSpace(complaints.String()))
	}
	return output.String(), err
}

// Command is exec.CommandContext for a program whose children must end with it.
func Command(ctx context.Context, program string, args ...string) *exec.Cmd {
	c := exec.CommandContext(ctx, program, args...)
	cancelWithChildren(c)
	return c
}

// installedModule returns where an installed Go kernel has its copy of the module.
func installedModule() string {
	self, _ := os.Executable()
	return filepath.Join(filepath.Dir(self), sourceFolder)
}
