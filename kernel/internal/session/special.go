package session

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"mincover/kernel/internal/hooks"
	"mincover/kernel/internal/toolchain"
)

const help = `Cells are Go. Declarations and statements may be mixed, and the last expression is shown.

  %help        this text
  %cd [DIR]    change the working directory
  $command     run a shell command

Already there:
  ctx          a context that ends on an interrupt, as context.Background() does here
  display      HTML, Markdown, SVG, PNG, JPEG, Latex, Math, JSON, Image, Plot, Convergence, Draw
  Display(x)   show a value in the middle of a cell

To import: the standard library; mincover/core with its graph, format and gonumgraph;
all of gonum.org/v1/gonum and gonum.org/v1/plot. Cells lack cgo and standard input.

Declaring a name again shadows it: functions from before keep the old one.
`

// special runs a line that starts with % or $.
func special(line string) error {
	if command, ok := strings.CutPrefix(line, "$"); ok {
		c := toolchain.Command(hooks.Background(), "sh", "-c", command)
		c.Stdout, c.Stderr = writerOnly{os.Stdout}, writerOnly{os.Stderr}
		c.WaitDelay = time.Second
		if err := c.Run(); err != nil && err != exec.ErrWaitDelay {
			return fmt.Errorf("%s: %w", line, err)
		}
		return nil
	}
	switch name, argument, _ := strings.Cut(line, " "); name {
	case "%help":
		_, err := os.Stdout.WriteString(help)
		return err
	case "%cd":
		home, _ := os.UserHomeDir()
		dir := cmp.Or(strings.Trim(argument, ` "`), "~")
		if dir == "~" || strings.HasPrefix(dir, "~/") {
			dir = home + dir[1:]
		}
		return os.Chdir(dir)
	}
	return fmt.Errorf("unknown command %s; there are %%help and %%cd", line)
}

// writerOnly keeps exec from handing our pipe to the command, which would make it blocking for us too.
type writerOnly struct{ file *os.File }

func (w writerOnly) Write(text []byte) (int, error) { return w.file.Write(text) }
