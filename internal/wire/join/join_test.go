package join

import (
	"bytes"
	"encoding/pem"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

const token = "a-token-that-must-stay-secret"

// saved returns a valid join file, and its text.
func saved(t *testing.T) (File, []byte) {
	server := httptest.NewTLSServer(nil)
	defer server.Close()
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})
	file := File{Version: Version, Address: "head:7437", ServerName: "paretogrid", Certificate: string(certificate), Token: token}
	path := filepath.Join(t.TempDir(), "worker.join")
	if err := file.Write(path); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(path)
	return file, text
}

func readText(t *testing.T, text []byte) (File, error) {
	path := filepath.Join(t.TempDir(), "copy.join")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path)
}

func TestFileSurvivesAWindowsEditor(t *testing.T) {
	want, text := saved(t)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(text)
	for _, variant := range [][]byte{text, append([]byte("\ufeff"), text...), bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n")), utf16} {
		if got, err := readText(t, variant); err != nil || got != want {
			t.Errorf("%.20q: %v", variant, err)
		}
	}
}

func TestBadFilesAreRefusedWithoutQuotingTheToken(t *testing.T) {
	_, text := saved(t)
	for _, test := range []struct{ old, new, want string }{
		{`"version": 1`, `"version": 2`, "newer release"},
		{`}`, ``, "not a join file"},
		{`BEGIN`, ``, "not a PEM certificate"},
		{`"serverName"`, `"server"`, "serverName"},
		{token, token + " x", "without spaces"},
		{`{`, strings.Repeat(" ", maxBytes) + `{`, "at most 1 MiB"},
	} {
		_, err := readText(t, bytes.Replace(text, []byte(test.old), []byte(test.new), 1))
		if !badinput.Is(err) || !strings.Contains(err.Error(), test.want) || strings.Contains(err.Error(), token) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}

func TestWithPort(t *testing.T) {
	for address, want := range map[string]string{
		"head": "head:7437", "head:1": "head:1", ":0": ":0", "::1": "[::1]:7437", "[::1]": "[::1]:7437", "[::1]:9": "[::1]:9",
		"": "", "head:70000": "", "https://head:1": "", "unix:/socket": "",
	} {
		if got, _ := WithPort(address, DefaultPort); got != want {
			t.Errorf("%q gives %q, want %q", address, got, want)
		}
	}
}
