package cli

import (
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// readsFiles names the commands that take a sweep, a table of runs or points.
var readsFiles = []string{"run", "plan", "submit", "report", "evaluate", "score"}

func (a *app) addFileFlags(root *cobra.Command) {
	for _, command := range root.Commands() {
		if slices.Contains(readsFiles, command.Name()) {
			flags := command.Flags()
			flags.StringVar(&a.encoding, "encoding", "", "read text that is not Unicode in the encoding `NAME`, such as gbk (default: a guess, with a warning)")
			flags.StringVar(&a.sheet, "sheet", "", "read the sheet `NAME` of workbooks (default: the first that is not blank)")
		}
	}
}

func addColumnsFlag(flags *pflag.FlagSet, columns *[]string, holding string) {
	flags.StringSliceVar(columns, "columns", nil, "the columns that hold a file's "+holding+", by `names` or by numbers such as 2,4-6 (default: by its header)")
}

func (a *app) files() textfile.Options {
	return textfile.Options{Stdin: a.stdin, Encoding: a.encoding, Sheet: a.sheet}
}

func (a *app) readSweep(pathOrBuiltIn string) (sweep.Source, error) {
	source, warnings, err := sweep.ReadOptions{Encoding: a.encoding, Sheet: a.sheet}.Read(pathOrBuiltIn, a.stdin)
	a.printWarnings(warnings)
	return source, err
}
