package browsertest

import (
	"strings"
	"testing"
	"time"
)

// Other tests conclude from silence, so the console must be shown to be heard.
func TestConsoleErrorsAreHeard(t *testing.T) {
	page := Start(t)
	page.Open(`data:text/html,<meta http-equiv="Content-Security-Policy" content="img-src 'none'"><img src="data:,"><script>broken()</script>`)
	heard := ""
	for deadline := time.Now().Add(patience); !strings.Contains(heard, "broken") || !strings.Contains(heard, "img-src"); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("heard only %q", heard)
		}
		heard += strings.Join(page.Complaints(), "\n")
	}
}
