package textfile

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

var namesByCodePage = map[string][]string{
	"windows-1252": {"Pérez", "Größe", "São_João", "Évolution", "NSGA–II", "variação", "µ+l", "25°C", "Ärger", "d’été"},
	"windows-1250": {"Łukasz", "Wałęsa"},
	"macintosh":    {"Pérez", "Größe", "Müller"},
	"windows-1251": {"Метод", "алгоритм Б"},
	"gbk":          {"模型", "系统", "改进算法", "算法A", "本文方法（新）"},
	"shift_jis":    {"提案手法", "モデル"},
	"big5":         {"演算法", "本文方法"},
	"euc-kr":       {"제안알고리즘"},
}

func encoded(t testing.TB, text, name string) []byte {
	page, err := findEncoding(name)
	if err != nil {
		t.Fatal(err)
	}
	data, err := page.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(name, text, err)
	}
	return data
}

func TestCodePageIsGuessedAndNamed(t *testing.T) {
	for page, names := range namesByCodePage {
		for _, name := range names {
			text := "variant,igd\n" + name + ",1\n"
			data := encoded(t, text, page)
			if file, err := (Options{}).Read("f", data); err != nil || file.Text != text || len(file.Notes) != 1 || !strings.Contains(file.Notes[0], "read as "+page) {
				t.Errorf("%s in %s: got %q, %v", name, page, file.Notes, err)
			}
			if file, err := (Options{Encoding: page}).Read("f", data); err != nil || file.Text != text || len(file.Notes) > 0 {
				t.Errorf("%s with --encoding %s: got %q with %q, %v", name, page, file.Text, file.Notes, err)
			}
		}
	}
}

func TestUTF8IsLeftAlone(t *testing.T) {
	names := []string{"ϵ-MOEA", "αβγ", "θ-DEA", "Δε", "Łódź", "çã", "ééé", "e\u0301", "±²", "שלום", "Привет", "PAR1"}
	for _, more := range namesByCodePage {
		names = append(names, more...)
	}
	for _, name := range names {
		if file, err := (Options{}).Read("f", []byte(name)); err != nil || file.Text != name || len(file.Notes) > 0 {
			t.Errorf("%s: got %q with %q, %v", name, file.Text, file.Notes, err)
		}
	}
}

func TestEncodingFlag(t *testing.T) {
	for _, c := range []struct{ flag, data, want string }{
		{"utf8", "\xcf\xb5\xcd\xb3", "ϵͳ"},
		{"CP936", "\xcf\xb5", "系"},
		{"cp850", "P\x82rez", "Pérez"},
		{"gbk", "\ufeffé", "é"},
		{"gbk", "模型", "模型"},
		{"latin-1", "Pérez", "Pérez"},
	} {
		if file, err := (Options{Encoding: c.flag}).Read("f", []byte(c.data)); err != nil || file.Text != c.want {
			t.Errorf("%+v: got %q, %v", c, file.Text, err)
		}
	}
	for _, c := range []struct{ flag, data, want string }{
		{"klingon", "a", `unknown encoding "klingon"`},
		{"utf-8", "a\nP\xe9rez", "f:2: byte 0xe9 is not UTF-8"},
		{"gbk", "a\n\xff\xff", "f:2: this line is not gbk"},
		{"", "P\xe9rez,1\nPérez,2", `mixes UTF-8, as in "Pérez", with a legacy code page`},
		{"", "\x9a\x99\x01\x02\xb9", "is not text"},
	} {
		_, err := Options{Encoding: c.flag}.Read("f", []byte(c.data))
		wantBadInput(t, err, c.want)
	}
}

func FuzzRead(f *testing.F) {
	for page, names := range namesByCodePage {
		f.Add(encoded(f, strings.Join(names, ",1\n"), page), page)
		f.Add(encoded(f, names[0], page), "")
	}
	f.Fuzz(func(t *testing.T, data []byte, encoding string) {
		file, err := Options{Encoding: encoding, Limit: 1 << 20}.Read("f", data)
		if err != nil && !badinput.Is(err) {
			t.Fatalf("%v is not marked as bad input", err)
		}
		if !utf8.ValidString(file.Text) || strings.ContainsAny(file.Text, "\r\x00") {
			t.Fatalf("decoded to %q", file.Text)
		}
	})
}
