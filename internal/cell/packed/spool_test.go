package packed

import (
	"bytes"
	"path/filepath"
	"testing"
)

func TestSpoolKeepsItsDataWithOrWithoutADisk(t *testing.T) {
	for dir, wantSpill := range map[string]bool{t.TempDir(): true, filepath.Join(t.TempDir(), "missing"): false} {
		spool := Spool{Dir: dir}
		defer spool.Close()
		var want, got []byte
		for i := range uint64(50_000) {
			values := []float64{1 / float64(i), float64(i)}
			spool.AddRow(i, values)
			want = AppendRow(want, i, values)
		}
		if spilled := len(spool.tail) < memoryLimit; spilled != wantSpill {
			t.Errorf("in %s, %d of %d bytes are in memory", dir, len(spool.tail), spool.Len())
		}
		for len(got) < spool.Len() {
			part, err := spool.Slice(len(got), 9_999)
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, part...)
		}
		if !bytes.Equal(got, want) {
			t.Errorf("in %s, the data changed", dir)
		}
	}
}
