// Package method knows the methods by name: their parameters, and how each is run.
package method

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"mincover/core/internal/find/construct"
	"mincover/core/internal/find/kswap"
)

// Parameter describes one parameter of a method. It is a choice if Choices is
// set, and otherwise a number from Min to Max.
type Parameter struct {
	Name, Default string
	Choices       []string
	Min, Max      float64
	Whole         bool
	Help          string
}

// Method describes one method.
type Method struct {
	Name       string
	Weighted   bool // it can use vertex weights
	Parameters []Parameter
}

func whole(name, value string, least, most float64, help string) Parameter {
	return Parameter{Name: name, Default: value, Min: least, Max: most, Whole: true, Help: help}
}

func start(value string) Parameter {
	return Parameter{Name: "start", Default: value, Choices: append([]string{"greedy"}, construct.Names...), // fits
		Help: "the first cover, unless one is given; greedy is max_gain"}
}

func toggle(name, help string) Parameter {
	return Parameter{Name: name, Default: "true", Choices: []string{"true", "false"}, Help: help}
}

var (
	samples     = whole("samples", "50", 1, 1e6, "cover vertices that BMS draws")
	edgeSamples = whole("edge_samples", "24", 1, 1e6, "uncovered edges that EABMS draws")
	runs        = whole("runs", "0", 0, 1024, "independent seeds; 0 is one a thread under a time limit, and otherwise one")
	then        = whole("kswap", "0", 0, kswap.MaxK, "afterwards, climb by swaps of up to this many vertices")
)

// Table lists the methods. It drives validation, error messages and the docs.
var Table = []Method{
	{"auto", true, []Parameter{then}},
	{"exact", true, []Parameter{then}},
	{"numvc", false, []Parameter{
		{Name: "gamma", Default: "0.5", Min: 0, Max: 1e6, Help: "edge weights shrink when their mean reaches gamma times the vertices"},
		{Name: "rho", Default: "0.3", Min: 0, Max: 0.999, Help: "the factor by which they shrink"},
		start("max_gain"), runs, then}},
	{"fastvc", false, []Parameter{samples, start("edge_greedy"), runs, then}},
	{"lincom", false, []Parameter{start("rules"), runs, then}},
	{"tivc", false, []Parameter{samples, edgeSamples, start("edge_greedy"), runs, then}},
	{"eavc", false, []Parameter{samples, edgeSamples,
		{Name: "walk", Default: "0.1", Min: 0, Max: 1, Help: "the chance that WalkBMS removes a random vertex"},
		start("edge_greedy"), runs, then}},
	{"kswap", false, []Parameter{
		whole("k_max", "9", 1, kswap.MaxK, "the largest swap"), start("greedy"),
		toggle("simple_pruning", "skip vertices that would overfill the swap or clash within it"),
		toggle("rule1", "Pruning Rule 1"), toggle("rule2", "Pruning Rule 2")}},
}

// Settings is a method with a valid value for each of its parameters.
type Settings struct {
	Method
	values map[string]string
}

// Choose checks a method's name and the parameters given for it.
func Choose(name string, given map[string]any) (*Settings, error) {
	var names []string
	for _, m := range Table {
		names = append(names, m.Name) // fits
		if m.Name == name {
			return m.with(given)
		}
	}
	return nil, fmt.Errorf("unknown method %q; the methods are %s", name, strings.Join(names, ", "))
}

func (m Method) with(given map[string]any) (*Settings, error) {
	s := &Settings{m, map[string]string{}}
	var names []string
	for _, p := range m.Parameters {
		s.values[p.Name], names = p.Default, append(names, p.Name) // fits
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fmt.Errorf("unknown option %q for the method %s; its options are %s", name, m.Name, strings.Join(names, ", "))
		}
		s.values[name] = fmt.Sprint(given[name])
		if p := m.Parameters[i]; !p.allows(s.values[name]) {
			return nil, fmt.Errorf("the option %s must be %s, not %q", name, p.Range(), s.values[name])
		}
	}
	return s, nil
}

func (p Parameter) allows(value string) bool {
	if p.Choices != nil {
		return slices.Contains(p.Choices, value)
	}
	x, err := strconv.ParseFloat(value, 64)
	return err == nil && x >= p.Min && x <= p.Max && (!p.Whole || x == math.Trunc(x))
}

// Range says in words which values are allowed.
func (p Parameter) Range() string {
	if p.Choices != nil {
		return "one of " + strings.Join(p.Choices, ", ")
	}
	if p.Whole {
		return fmt.Sprintf("a whole number from %.0f to %.0f", p.Min, p.Max)
	}
	return fmt.Sprintf("a number from %s to %s", strconv.FormatFloat(p.Min, 'f', -1, 64), strconv.FormatFloat(p.Max, 'f', -1, 64))
}

func (s *Settings) number(name string) float64 {
	x, _ := strconv.ParseFloat(s.values[name], 64)
	return x
}

func (s *Settings) count(name string) int { return int(s.number(name)) }
func (s *Settings) on(name string) bool   { return s.values[name] != "false" }
