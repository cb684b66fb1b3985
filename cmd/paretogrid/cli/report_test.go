package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const importedRuns = `variant,problem,run,accuracy
"a, b",p,1,11
"a, b",p,2,12
"a, b",p,3,19
old,p,1,1
old,p,2,2
old,p,3,3
other,p,1,5
`

func TestReportFlags(t *testing.T) {
	report := func(flags ...string) piped {
		return pipeThrough(t, importedRuns, append([]string{"report", "-", "--maximize", "accuracy", "--baseline", "old"}, flags...)...)
	}
	report().wantOutput(t, "*14.00 (4.4) =", "no result can reach 0.05")
	report("--level", "0.15", "--median", "--digits", "3").wantOutput(t, "*12.0 (4.0) +")
	report("--level", "0.15", "--holm", "--format", "Markdown").wantOutput(t, "**14.00** (4.4) =")
	report("--format", "latex", "--tables", "a12").wantOutput(t, `\label{tab:a12}`, "1.00 & 1.00")

	out := filepath.Join(t.TempDir(), "new", "folder")
	got := report("--format", "csv", "--variants", "a, b", "--test", "signed-rank", "--out", out, "--tables-only")
	got.wantOutput(t, `"a, b",3,14,4.358898943540674,12,4,`)
	written, err := os.ReadFile(filepath.Join(out, "comparisons.csv"))
	if err != nil || string(written) != got.stdout || strings.Contains(got.stdout, "other") || !strings.Contains(got.stderr, "no result can reach") {
		t.Errorf("got %+v, and the file %q (%v)", got, written, err)
	}
}

func TestReportAndExportRefuseBadUsage(t *testing.T) {
	const known = "report - --minimise accuracy "
	for line, want := range map[string]string{
		"report -":                    `--maximise "accuracy"`,
		"report no-such-folder":       "no-such-folder",
		known + "--format lattex":     `did you mean "latex"`,
		known + "--level 0":           "above 0",
		known + "--level 5":           "below 1",
		known + "--digits 99":         "digits",
		known + "--tables rank":       `did you mean "ranks"`,
		known + "--test t":            "rank-sum or signed-rank",
		known + "--budget half":       "50%",
		"export -":                    `"out"`,
		"export no-such-folder --out": "--out",
	} {
		if got := pipeThrough(t, importedRuns, strings.Fields(line)...); got.code != exitBadInput || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v, want exit code 2 and %q", line, got, want)
		}
	}
}

func TestRunRefusesAFolderWithAUsersFileBeforeItComputes(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "runs.csv")
	if err := os.WriteFile(path, []byte(importedRuns), 0o666); err != nil {
		t.Fatal(err)
	}
	got := pipeThrough(t, "runs: 1\nvariants: [moead]\nproblems: [{name: zdt1, population: 10, evaluations: 20}]", "run", "-", "--out", dir)
	entries, err := os.ReadDir(dir)
	if got.code != exitBadInput || !strings.Contains(got.stderr, path) || len(entries) != 1 {
		t.Errorf("got %+v, and the folder has %v (%v)", got, entries, err)
	}
}
