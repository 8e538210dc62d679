package core

import "mincover/core/internal/method"

// Parameter describes one key of Options.Params.
type Parameter struct{ Method, Name, Default, Range, Help string }

// Parameters lists the parameters of every method.
func Parameters() (list []Parameter) {
	for _, m := range method.Table {
		for _, p := range m.Parameters {
			list = append(list, Parameter{m.Name, p.Name, p.Default, p.Range(), p.Help}) // fits
		}
	}
	return list
}
