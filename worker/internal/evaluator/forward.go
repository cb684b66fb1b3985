// Package evaluator forwards to internal/evaluator until the worker imports that.
package evaluator

import "github.com/paretogrid/paretogrid/internal/evaluator"

// See internal/evaluator.
type (
	Pool    = evaluator.Pool
	Options = evaluator.Options
)

// DefaultTimeout is that of internal/evaluator.
const DefaultTimeout = evaluator.DefaultTimeout

// Start is that of internal/evaluator.
var Start = evaluator.Start
