//go:build e2e

package e2e

import (
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	"github.com/paretogrid/paretogrid/internal/version"
)

// newClone starts in a clone of the checked-out commit, which is what a release is built from.
func newClone(t *testing.T) (s *shell, commit string) {
	s = newShell(t)
	s.run("find . -mindepth 1 -delete; git clone --quiet %q .", testenv.Root())
	return s, s.run("git rev-parse HEAD")[:12]
}

// firstUse is all that a new user does, from an empty folder.
const firstUse = `cd "$(mktemp -d)"
paretogrid --version
eval "$(paretogrid init --python algorithm | tail -n 1) --runs 4" >/dev/null
paretogrid report results
ls results`

func TestRelease(t *testing.T) {
	s, commit := newClone(t)
	docs := readPage(t, "install.md")
	s.runWithin(buildTime, docs.next("Build a release"))
	wantEqual(t, "packages", s.run("(cd dist; sha256sum --check SHA256SUMS | grep -c ': OK$')"), "12")
	wantEqual(t, "a build in another folder and environment",
		s.runWithin(buildTime, `again=$(mktemp -d); git clone --quiet . "$again"; echo >> "$again/LICENSE"
			(cd "$again"; umask 077; TZ=Asia/Tokyo GOARM64=v9.0 go run ./deploy/release >/dev/null; cat dist/SHA256SUMS); rm -r "$again"`),
		s.run("cat dist/SHA256SUMS"))

	s.need("mmdebstrap", "mmdebstrap")
	folder := s.cached("python", "", `mmdebstrap --variant=essential --include=python3,python3-venv bookworm "$out/root.tar"`)
	image := unique("python")
	s.run("docker import %q/root.tar %s", folder, image)
	s.cleanup("docker image rm %s", image)
	for _, heading := range []string{"With pip", "From an archive"} {
		script := "set -e; ! command -v go; cd /tmp; cp -r /clone/dist .\n" + docs.next(heading) + firstUse
		if heading == "With pip" {
			script += "\npython3 -c 'import paretogrid; paretogrid.serve_algorithm'"
		}
		testenv.Write(t, s.dir, "script", script)
		output := s.run(`chmod a+r script; docker run --rm --network none --user 1000 -v "$PWD:/clone:ro" %s bash /clone/script`, image)
		wantText(t, output, version.Release, commit, "mine", "NSGA-II", "report.html")
	}

	s.run(`GOBIN="$PWD/installed" PATH="$PWD/installed:$PATH"; git clean --quiet --force; echo installed >> .git/info/exclude`)
	wantText(t, s.runWithin(buildTime, docs.next("With Go")+"paretogrid --version"), commit)
	// The module's address leads to this clone, and to no host.
	wantText(t, s.runWithin(buildTime, `rm installed/paretogrid; git checkout --quiet -B main
		(export GOPRIVATE=github.com/paretogrid GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$PWD.insteadOf" GIT_CONFIG_VALUE_0=https://github.com/paretogrid/paretogrid
		cd /; go install github.com/paretogrid/paretogrid/cmd/paretogrid@`+commit+`); paretogrid --version`), commit)

	s.run("dpkg -s python3-venv python3-setuptools python3-wheel || apt-get install -qy python3-venv python3-setuptools python3-wheel")
	// Debian's build tools stand in for those that pip would download.
	s.run(`/usr/bin/python3 -m venv --system-site-packages tools; source tools/bin/activate; PIP_NO_INDEX=1 PIP_NO_BUILD_ISOLATION=0 URL="file://$PWD"`)
	for line := range strings.Lines(docs.next("The Python helper alone")) {
		s.run("%s\n(cd /; python -c 'import paretogrid; paretogrid.serve_algorithm'); pip uninstall --yes paretogrid", line)
	}
	docs.wantAllRun()
}

func TestWindowsUnderWine(t *testing.T) {
	s, commit := newClone(t)
	s.need("wine", "wine")
	s.need("x86_64-w64-mingw32-gcc", "gcc-mingw-w64-x86-64-win32")
	s.runWithin(buildTime, "go run ./deploy/release linux/amd64 windows/amd64; tar -xf dist/*linux*.tar.gz; python3 -m zipfile -e dist/*.zip .")
	s.run(`mv paretogrid-*/paretogrid paretogrid-*/paretogrid.exe .; WINEPREFIX="$PWD/wine" WINEDEBUG=-all`)
	s.cleanup("wineserver --kill || true") // that of this prefix alone
	s.run(`wineboot --init </dev/null >/dev/null 2>&1
		x86_64-w64-mingw32-gcc -shared -o wine/drive_c/windows/system32/bcryptprimitives.dll deploy/e2e/testdata/wine/bcryptprimitives.c`)
	const windows = "wine paretogrid.exe </dev/null "
	wantText(t, s.run(windows+"--version"), commit)

	s.run("./paretogrid run quick --out linux; " + windows + "run quick --out windows; cmp linux/runs.csv windows/runs.csv; test -s windows/report.html")

	const longer = "run quick --runs 101 --slots 1 --tables-only --out "
	stored := `python3 -c "import sqlite3; print(sqlite3.connect('file:copy/results.db?mode=ro', uri=True).execute('SELECT count(*) FROM results').fetchone()[0])"`
	const copyStore = "rm -rf copy; mkdir copy; cp killed/results.db killed/results.db-wal copy; "
	kill := s.start("exec " + windows + longer + "killed")
	s.await("%stest $(%s) -gt 0", copyStore, stored)
	kill()
	before := s.run("%s%s", copyStore, stored)
	s.run("test ! -e killed/runs.csv; ./paretogrid " + longer + "linux; " + windows + longer + "killed; cmp linux/runs.csv killed/runs.csv")
	firstWorkers := `python3 -c "import sqlite3; print(sqlite3.connect('killed/results.db').execute('SELECT count(*) FROM runs WHERE id <= ` + before +
		` AND finished <= $(stat -c %Y copy/results.db)').fetchone()[0])"`
	wantEqual(t, "runs that were kept from before the kill", s.runWithin(patience, firstWorkers), before)
	t.Logf("killed with %s runs stored", before)
}
