// Command paretogrid runs sweeps of MOEA/D variants and reports on them.
package main

import "github.com/paretogrid/paretogrid/cmd/paretogrid/cli"

func main() {
	cli.Main()
}
