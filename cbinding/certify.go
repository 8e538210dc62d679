package main

// #include "types.h"
import "C"

import (
	"context"
	"encoding/hex"

	"mincover/core"
	"mincover/core/graph"
)

// mincover_private_certify is core.Certify. The option "stem" is in hexadecimal, since a path need not be text.
//
//export mincover_private_certify
func mincover_private_certify(h, options C.mincover_handle) C.mincover_handle {
	opt := takeOptions(options)
	how := core.CertifyOptions{Problem: core.Problem(opt.text("problem")), Weights: array[float64](opt, "weights"), TimeLimit: opt.timeLimit()}
	vertices := array[int32](opt, "vertices")
	stem, stemErr := hex.DecodeString(opt.text("stem"))
	return launchOn(new(object), h, opt, func(ctx context.Context, g *graph.Graph) (outcome, error) {
		if stemErr != nil {
			return outcome{}, stemErr
		}
		c, err := core.Certify(ctx, g, vertices, string(stem), how)
		if err != nil {
			return outcome{}, err
		}
		return outcome{fields: map[string]any{"weight": c.Weight, "bound": c.Bound, "optimal": c.Optimal}}, nil
	})
}
