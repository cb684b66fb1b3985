package dashboard

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const password = "correct horse battery"

func passwordFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "password")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func request(t *testing.T, client *http.Client, url string, edit func(*http.Request)) (status int, body []byte) {
	t.Helper()
	r, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	if err != nil {
		t.Fatal(err)
	}
	edit(r)
	response, err := client.Do(r)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if body, err = io.ReadAll(response.Body); err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(response.Header.Get("Content-Security-Policy"), "default-src 'none'") {
		t.Errorf("%s has no content security policy", url)
	}
	return response.StatusCode, body
}

func getView(t *testing.T, server *Server, query string) (v view, size int) {
	t.Helper()
	_, body := request(t, http.DefaultClient, server.URL()+"view.json?"+query, func(*http.Request) {})
	if err := json.Unmarshal(body, &v); err != nil {
		t.Fatalf("%v: %s", err, body)
	}
	return v, len(body)
}

func TestWithoutAPasswordOnlyLoopbackNamesAreAnswered(t *testing.T) {
	server := serve(t, Config{Source: &fakeSource{}})
	if !strings.HasPrefix(server.URL(), "http://127.0.0.1:") {
		t.Fatalf("a bare port is served at %s", server.URL())
	}
	for host, want := range map[string]int{
		"localhost:8080": 200, "LOCALHOST": 200, "127.0.0.1:1": 200, "[::1]:8080": 200,
		"example.test": 403, "localhost.example.test:80": 403, "127.0.0.1.example.test": 403, "192.0.2.1": 403,
	} {
		if got, _ := request(t, http.DefaultClient, server.URL(), func(r *http.Request) { r.Host = host }); got != want {
			t.Errorf("Host %s: status %d, want %d", host, got, want)
		}
	}
	if got, _ := request(t, http.DefaultClient, server.URL()+"view.json", func(r *http.Request) { r.Method = http.MethodPost }); got != 405 {
		t.Errorf("POST: status %d", got)
	}
}

func TestAPasswordGuardsEveryPath(t *testing.T) {
	certified := httptest.NewTLSServer(nil)
	defer certified.Close()
	server := serve(t, Config{Source: &fakeSource{}, PasswordFile: passwordFile(t, "\ufeff"+password+"\r\n"), TLS: certified.TLS})
	for _, path := range []string{"", "view.json", "assets/page.js"} {
		for given, want := range map[string]int{"": 401, password + "x": 401, password: 200} {
			got, _ := request(t, certified.Client(), server.URL()+path, func(r *http.Request) {
				if given != "" {
					r.SetBasicAuth("anyone", given)
				}
			})
			if got != want {
				t.Errorf("/%s with %q: status %d, want %d", path, given, got, want)
			}
		}
	}
}

func TestWithoutAPasswordACertificateIsNotUsed(t *testing.T) {
	certified := httptest.NewTLSServer(nil)
	defer certified.Close()
	server := serve(t, Config{Source: &fakeSource{}, TLS: certified.TLS})
	if got, _ := request(t, certified.Client(), server.URL(), func(*http.Request) {}); got != 200 || !strings.HasPrefix(server.URL(), "http://") {
		t.Errorf("%s: status %d", server.URL(), got)
	}
}

func TestListenRefusesBeforeItBinds(t *testing.T) {
	for want, config := range map[string]Config{
		"needs --dashboard-password-file": {Address: "0.0.0.0:0"},
		"other machines":                  {Address: "[::]:0"},
		"is not PORT or HOST:PORT":        {Address: "99999"},
		"at least 12 characters":          {Address: "0", PasswordFile: passwordFile(t, "sesame\n")},
		"one line":                        {Address: "0", PasswordFile: passwordFile(t, "sesame sesame\nsesame")},
		"longer than":                     {Address: "0", PasswordFile: passwordFile(t, strings.Repeat("sesame", 200))},
		"no such file":                    {Address: "0", PasswordFile: filepath.Join(t.TempDir(), "absent")},
	} {
		_, err := Listen(config)
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "sesame") {
			t.Errorf("want an error with %q and no password, got %v", want, err)
		}
	}
}

func TestMediansAreReadAgainOnlyForNewRuns(t *testing.T) {
	source := &fakeSource{sweep: newSweep("s", 1, "a", "b")}
	source.sweep.Cells[1].Done = 3
	server := serve(t, Config{Source: source})
	check := func(want point, reads int) {
		t.Helper()
		v, _ := getView(t, server, "indicator=1")
		series := v.Detail.Chart.Series
		source.change(func() {
			if len(series[0].Median) != 0 || series[1].Median[9] != want || source.reads != reads {
				t.Errorf("got %v after %d reads, want %v after %d", series[1].Median[9], source.reads, want, reads)
			}
		})
	}
	check(point{1000, 4}, 1)
	check(point{1000, 4}, 1)
	source.change(func() { source.sweep.Cells[1].Done = 4 })
	check(point{1000, 5}, 2)
}

func TestAHugeSweepGivesASmallViewOfWhereTheWorkIs(t *testing.T) {
	source := &fakeSource{sweep: newSweep("huge", 300, numbered(300)...), workers: make([]Worker, 5000)}
	source.sweep.Cells[200*300+123] = Progress{Done: 2, Running: 3}
	source.sweep.Failures = slices.Repeat([]Failure{{CellKey: "0-1", Run: 2, Message: strings.Repeat("é", 100_000)}}, 1000)
	server := serve(t, Config{Source: source})
	v, size := getView(t, server, "")
	d := v.Detail
	if size > 300<<10 || d.Runs != (counts{2, 3, 0, 450_000}) || d.Failures.Total != 1000 || v.Workers.Total != 5000 {
		t.Errorf("%d bytes, runs %+v, %d failures, %d workers", size, d.Runs, d.Failures.Total, v.Workers.Total)
	}
	if got := d.Rows[200-d.RowPage.From].Cells[123-d.ColumnPage.From]; d.Chart.Instance != 200 || got != (counts{2, 3, 0, 5}) {
		t.Errorf("instance %d, cell %+v", d.Chart.Instance, got)
	}
	v, _ = getView(t, server, "sweep=gone&instance=9999&rows=9223372036854775807&columns=-1&indicator=7")
	if d := v.Detail; d.Chart.Instance != 299 || d.RowPage.To != 300 || d.Chart.Indicator != 1 {
		t.Errorf("a stale link shows instance %d, rows %+v, indicator %d", d.Chart.Instance, d.RowPage, d.Chart.Indicator)
	}
}

func TestLiveCurvesAreThinnedRestartedAndBounded(t *testing.T) {
	live := NewLive()
	for first := 1; first < 100_000; first += 777 {
		live.Append("cell", 1, trace(1, first, min(first+776, 100_000)))
	}
	curve := live.curves("cell", 0, 1)[0]
	if n := len(curve); n < maxCurvePoints/2 || n > maxCurvePoints+1 || curve[0] != (point{100, 10}) || curve[n-1] != (point{1e7, 1e-4}) {
		t.Fatalf("thinned to %v", curve)
	}
	for i := 2; i < len(curve)-1; i++ {
		if curve[i][0]-curve[i-1][0] != curve[1][0]-curve[0][0] {
			t.Fatalf("unevenly thinned at %d: %v", i, curve)
		}
	}
	live.Append("cell", 1, trace(1, 1, 2))
	live.Append("cell", 1, &v1.Trace{Evaluations: []uint64{300, 400}, Values: []float64{1}})
	if curve := live.curves("cell", 0, 1)[0]; !slices.Equal(curve, []point{{100, 10}, {200, 5}}) {
		t.Errorf("after a new attempt and a malformed batch: %v", curve)
	}
	for run := range 2 * maxLiveRuns {
		live.Append("cell", run, trace(1, 1, 1))
	}
	if kept := len(live.cells["cell"]); kept != maxLiveRuns {
		t.Errorf("%d runs kept", kept)
	}
	for run := range 2 * maxLiveRuns {
		live.Forget("cell", run)
	}
	if live.runs != 0 || len(live.cells) != 0 {
		t.Errorf("%d runs in %d cells are left", live.runs, len(live.cells))
	}
}
