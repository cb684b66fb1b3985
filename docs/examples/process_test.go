// Package examples_test runs the examples with the real command, as their users would.
package examples_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// program is a command line that runs in one folder.
type program struct{ path, folder string }

type result struct {
	code           int
	stdout, stderr string
}

// start returns what waits for the command. The end of the test kills it.
func (p program) start(t *testing.T, args ...string) (wait func() result) {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, p.path, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = p.folder, &stdout, &stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cancel()
		_ = cmd.Wait()
	})
	return func() result {
		_ = cmd.Wait()
		return result{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
	}
}

func (p program) must(t *testing.T, args ...string) string {
	t.Helper()
	return p.start(t, args...)().want(t, 0).stdout
}

// want checks the exit code, and that the output holds each of the parts.
func (r result) want(t *testing.T, code int, parts ...string) result {
	t.Helper()
	if r.code != code {
		t.Fatalf("exit code %d, want %d\n%s%s", r.code, code, r.stdout, r.stderr)
	}
	for _, part := range parts {
		if !strings.Contains(r.stdout+r.stderr, part) {
			t.Errorf("want %q in\n%s%s", part, r.stdout, r.stderr)
		}
	}
	return r
}

// cluster starts a coordinator on loopback, and submits a sweep.
func (p program) cluster(t *testing.T, sweep string) (workerJoin, adminJoin string) {
	t.Helper()
	data := t.TempDir()
	p.start(t, "coordinator", "--data", data, "--listen", "127.0.0.1:0")
	workerJoin, adminJoin = filepath.Join(data, "worker.join"), filepath.Join(data, "admin.join")
	p.must(t, "submit", sweep, "--join", adminJoin)
	return workerJoin, adminJoin
}

func (p program) fetch(t *testing.T, name, adminJoin string) string {
	t.Helper()
	out := t.TempDir()
	p.must(t, "fetch", name, "--join", adminJoin, "--out", out)
	return read(t, out, "runs.csv")
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func write(t *testing.T, folder, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// records reads CSV text as rows that are keyed by the header.
func records(t *testing.T, text string) []map[string]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(rows) == 0 {
		t.Fatalf("reading %q: %v", text, err)
	}
	var records []map[string]string
	for _, row := range rows[1:] {
		record := map[string]string{}
		for i, column := range rows[0] {
			record[column] = row[i]
		}
		records = append(records, record)
	}
	return records
}
