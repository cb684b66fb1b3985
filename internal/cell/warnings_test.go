package cell

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestWarningsAreDistinctBoundedLines(t *testing.T) {
	Warn(t.Context(), "outside any run")
	ctx, warnings := WithWarnings(t.Context())
	for _, text := range []string{"one\n\x1btwo", "one two", " ", "x" + strings.Repeat("é", maxWarningBytes)} {
		Warn(ctx, text)
	}
	if got, want := warnings.Texts(), []string{"one two", "x" + strings.Repeat("é", maxWarningBytes/2-1)}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	for i := range 100 {
		Warn(ctx, fmt.Sprint(i))
	}
	if got := len(warnings.Texts()); got != maxWarnings {
		t.Errorf("%d warnings are kept", got)
	}
}
