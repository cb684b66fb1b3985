package runfile

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// The files of an export.
const (
	TracesFile = "traces.csv"
	FrontsFile = "fronts.csv"
	// DescriptionFile holds what the other two cannot say: the order of rows and columns,
	// the baseline, seeds, signs, settings, and what indicators were measured against.
	DescriptionFile = "sweep.json"
)

// ReadDescription returns the description beside an exported file, or nil.
func ReadDescription(exported string) (*v1.Sweep, error) {
	const remedy = "move it away to read the CSV files alone"
	path, name := filepath.Join(filepath.Dir(exported), DescriptionFile), filepath.Base(exported)
	if _, err := os.Stat(path); name != TracesFile && name != FrontsFile || errors.Is(err, os.ErrNotExist) {
		return nil, nil
	}
	file, err := (textfile.Options{}).Open(path)
	if err != nil {
		return nil, err
	}
	described := &v1.Sweep{}
	if err := protojson.Unmarshal([]byte(file.Text), described); err != nil {
		return nil, badinput.Errorf("%s is not as this release's export writes it (%v); %s", file.Name, err, remedy)
	}
	strayCell := func(ref *v1.CellRef) bool {
		return int(ref.GetInstance()) >= len(described.GetInstances()) || int(ref.GetVariant()) >= len(described.GetVariants())
	}
	if slices.ContainsFunc(described.GetCells(), strayCell) {
		return nil, badinput.Errorf("%s has a cell without its instance or variant; %s", file.Name, remedy)
	}
	return described, nil
}
