// Package notice lets code far below a command tell the user why it is waiting,
// or what it has mended, through the context that it already has.
package notice

import (
	"context"
	"fmt"
)

type key struct{}

// To returns a context whose notices go to show, which may be called from any goroutine.
func To(ctx context.Context, show func(text string)) context.Context {
	return context.WithValue(ctx, key{}, show)
}

// Printf shows a notice, if ctx has anywhere to show it.
func Printf(ctx context.Context, format string, args ...any) {
	if show, ok := ctx.Value(key{}).(func(string)); ok {
		show(fmt.Sprintf(format, args...))
	}
}
