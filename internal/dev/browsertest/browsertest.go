// Package browsertest opens pages in headless Chromium for tests.
package browsertest

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

// Screen widths in CSS pixels.
const (
	Wide   = 1440
	Narrow = 375
)

// patience is generous, for busy machines. Only a failing test waits it out.
const patience = 90 * time.Second

// Page is a browser's only tab.
type Page struct {
	t   *testing.T
	ctx context.Context

	mu         sync.Mutex
	complaints []string
}

// Start runs a browser until the test ends. It can reach nothing but files and loopback.
func Start(t *testing.T) *Page {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Need(t, "chromium")),
		chromedp.NoSandbox, // Containers run tests as root, where the sandbox refuses to start.
		chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(allocator)
	t.Cleanup(closeTab)
	page := &Page{t: t, ctx: ctx}
	messages := chromedp.Console(ctx)
	go func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			page.hear(message)
		}
	}()
	page.Resize(Wide)
	return page
}

func (p *Page) hear(message chromedp.ConsoleMessage) {
	if message.IsException() || message.Type == chromedp.ConsoleError || message.Type == chromedp.ConsoleWarning {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.complaints = append(p.complaints, message.String())
	}
}

func run[T any](p *Page, what string, action chromedp.Action[T]) T {
	p.t.Helper()
	result, err := chromedp.Run(p.ctx, action)
	if err != nil {
		p.t.Fatalf("%s: %v", what, err)
	}
	return result
}

// Open loads an address.
func (p *Page) Open(url string) {
	p.t.Helper()
	run(p, url, chromedp.Navigate(url))
}

// Resize sets the width of the screen.
func (p *Page) Resize(width int64) {
	p.t.Helper()
	run(p, "resizing", chromedp.EmulateViewport(width, 900))
}

// Eval returns the value of a JavaScript expression as a string.
func (p *Page) Eval(expression string) string {
	p.t.Helper()
	return run(p, expression, chromedp.Evaluate[string]("String("+expression+")"))
}

// Await waits until a JavaScript expression is truthy.
func (p *Page) Await(expression string) {
	p.t.Helper()
	for deadline := time.Now().Add(patience); p.Eval("Boolean("+expression+")") != "true"; time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatalf("never true: %s\nThe page says: %.2000s", expression, p.Eval("document.body.innerText"))
		}
	}
}

// CheckScreens fails the test if the page scrolls sideways on a wide or a
// narrow screen, or if the console has had an error or a warning. It saves
// screenshots in the folder that the variable SCREENSHOTS names, if any.
func (p *Page) CheckScreens() {
	p.t.Helper()
	for name, width := range map[string]int64{"wide": Wide, "narrow": Narrow} {
		p.Resize(width)
		run(p, "painting", chromedp.Evaluate[bool](
			"new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))", chromedp.EvalAwaitPromise))
		if excess := p.Eval("document.documentElement.scrollWidth - document.documentElement.clientWidth"); excess != "0" {
			p.t.Errorf("the page is %s pixels too wide for a %s screen", excess, name)
		}
		if folder := os.Getenv("SCREENSHOTS"); folder != "" {
			path := filepath.Join(folder, strings.ReplaceAll(p.t.Name(), "/", "-")+"-"+name+".png")
			if err := os.WriteFile(path, run(p, "screenshot", chromedp.FullScreenshot(100)), 0o644); err != nil {
				p.t.Error(err)
			}
		}
	}
	p.Resize(Wide)
	for _, complaint := range p.Complaints() {
		p.t.Errorf("console: %s", complaint)
	}
}

// Complaints returns the console's errors and warnings since the last call.
func (p *Page) Complaints() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	complaints := p.complaints
	p.complaints = nil
	return complaints
}
