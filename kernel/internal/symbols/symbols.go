// Package symbols holds the compiled packages that cells can import, and the doc
// comments of ours. All but this file is generated.
package symbols

import (
	"maps"
	"reflect"

	"github.com/traefik/yaegi/interp"
	"github.com/traefik/yaegi/stdlib"
	"github.com/traefik/yaegi/stdlib/syscall"
	"github.com/traefik/yaegi/stdlib/unrestricted"
	"github.com/traefik/yaegi/stdlib/unsafe"
)

//go:generate go run github.com/traefik/yaegi/cmd/yaegi extract mincover/core mincover/core/graph mincover/core/format mincover/core/gonumgraph mincover/kernel/display
//go:generate go run github.com/traefik/yaegi/cmd/yaegi extract gonum.org/v1/gonum/graph gonum.org/v1/gonum/graph/simple gonum.org/v1/gonum/graph/topo gonum.org/v1/gonum/graph/network gonum.org/v1/gonum/graph/community gonum.org/v1/gonum/graph/graphs/gen
//go:generate go run github.com/traefik/yaegi/cmd/yaegi extract gonum.org/v1/plot gonum.org/v1/plot/plotter gonum.org/v1/plot/plotutil gonum.org/v1/plot/vg
//go:generate go run ./gendocs

// Symbols is filled by the generated files.
var Symbols = map[string]map[string]reflect.Value{}

// All returns a copy of every table. os.Exit and log.Fatal panic, and so leave the kernel alive.
func All() interp.Exports {
	all := interp.Exports{"os/exec/exec": unrestricted.Symbols["os/exec/exec"]}
	for _, tables := range []interp.Exports{stdlib.Symbols, syscall.Symbols, unsafe.Symbols, Symbols} {
		for key, table := range tables {
			all[key] = maps.Clone(table)
		}
	}
	return all
}
