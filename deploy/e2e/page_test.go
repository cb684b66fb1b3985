//go:build e2e

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

// testingHeading holds the command that runs these tests, which they cannot run themselves.
const testingHeading = "How this is tested"

// A page hands out the sh blocks of a page of the docs, and fails the test if any is left over.
type page struct {
	t      *testing.T
	name   string
	blocks map[string][]string // by heading
	taken  map[string]int
}

func readPage(t *testing.T, name string) *page {
	text, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", name))
	check(t, err)
	p := &page{t: t, name: name, blocks: map[string][]string{}, taken: map[string]int{}}
	heading := ""
	for i, part := range strings.Split(string(text), "```") {
		if i%2 == 0 {
			heading = lastHeading(part, heading)
			continue
		}
		language, script, _ := strings.Cut(part, "\n")
		switch language {
		case "sh":
			p.blocks[heading] = append(p.blocks[heading], script)
		case "text", "yaml":
		default:
			t.Fatalf("%s, %q: mark the block as sh, text or yaml", name, heading)
		}
	}
	delete(p.blocks, testingHeading)
	return p
}

func lastHeading(prose, heading string) string {
	for line := range strings.Lines(prose) {
		if strings.HasPrefix(line, "#") {
			heading = strings.Trim(line, "# \n")
		}
	}
	return heading
}

// next returns the blocks under a heading one by one, and then starts over.
func (p *page) next(heading string) string {
	p.t.Helper()
	blocks := p.blocks[heading]
	if len(blocks) == 0 {
		p.t.Fatalf("%s has no commands under %q", p.name, heading)
	}
	p.t.Logf("%s: %s", p.name, heading)
	script := blocks[p.taken[heading]%len(blocks)]
	p.taken[heading]++
	return script
}

func (p *page) wantAllRun() {
	p.t.Helper()
	for heading, blocks := range p.blocks {
		if p.taken[heading] < len(blocks) {
			p.t.Errorf("%s, %q: no test runs\n%s", p.name, heading, blocks[p.taken[heading]])
		}
	}
}

// follow runs the next block under a heading.
func (s *shell) follow(p *page, heading string) string {
	s.t.Helper()
	return s.runWithin(patience, p.next(heading))
}
