package dashboard

import (
	"fmt"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/browsertest"
)

func TestPageInABrowser(t *testing.T) {
	const markup = `<img src=x onerror="document.title='broken'"><script>`
	page := browsertest.Start(t)
	source, live := &fakeSource{}, NewLive()
	server := serve(t, Config{Source: source, Live: live, PasswordFile: passwordFile(t, "correct-horse-battery")})
	page.Open(strings.Replace(server.URL(), "://", "://anyone:correct-horse-battery@", 1))
	says := func(id, text string) {
		t.Helper()
		page.Await(fmt.Sprintf("document.getElementById(%q).textContent.includes(%q)", id, text))
	}
	says("sweeps", "No sweep has been submitted yet")

	names := append([]string{"a_b & 50% #1", markup, "=SUM(A1)", "变体", strings.Repeat("W", 300)}, numbered(25)...)
	live.Append("1-1", 4, trace(4, 1, 10))
	source.change(func() {
		source.sweep, source.others = newSweep("second", 30, names...), []Sweep{newSweep("first", 1, "moead")}
		source.sweep.Cells[0].Done, source.sweep.Cells[1] = 5, Progress{Done: 4, Failed: 1}
		source.sweep.Cells[30].Done, source.sweep.Cells[31] = 5, Progress{Done: 2, Running: 1}
		source.sweep.Notes = []string{"No worker offers " + markup}
		source.sweep.Failures = []Failure{{CellKey: "0-1", Run: 5, Message: markup + strings.Repeat("0123456789", 30)}}
		source.workers = []Worker{{Name: markup, Slots: 8, Running: 1, Done: 16}}
	})
	for _, id := range []string{"notes", "grid", "legend", "workers", "failures"} {
		says(id, markup)
	}
	if count := page.Eval(`document.querySelectorAll("main img, main script").length`); count != "0" {
		t.Errorf("users' text made %s elements", count)
	}

	const livePoints = `document.querySelector("#chart .live")?.getAttribute("d").split("L").length`
	page.Await(livePoints + " === 10")
	live.Append("1-1", 4, trace(4, 11, 40))
	page.Await(livePoints + " === 40")
	page.CheckScreens()

	click := func(selector string) { page.Eval(fmt.Sprintf("document.querySelector(%q).click()", selector)) }
	click("#grid tbody button")
	says("instance", "d=10")
	click(`[aria-label="Next Variants"]`)
	says("legend", "variant-3")
	click(`[aria-label="Next Problems"]`)
	says("grid", "d=39")
	click("#follow")
	says("instance", "d=11")
	click("#sweeps button")
	says("legend", "moead")
	if complaints := page.Complaints(); len(complaints) > 0 {
		t.Errorf("console: %v", complaints)
	}

	server.Close()
	says("connection", "Not live")
	says("legend", "moead")
}
