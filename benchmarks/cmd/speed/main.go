//go:build linux

// Command speed measures whole paretogrid processes against the speed and memory
// targets. Every figure is a ratio of medians over interleaved rounds, so that
// it carries over to other machines. Run it on an idle one.
//
//	go run ./benchmarks/cmd/speed [-rounds N] [peer] [nsga2] [algorithms] [paper] [scaling] [indicators] [python]
//
// The suites peer and nsga2 need g++ and Debian's libpagmo-dev, and python needs the Python package's extra.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

var suites = map[string]func(*bench) error{
	"peer": peerSuite, "nsga2": nsga2Suite, "algorithms": algorithmsSuite,
	"paper": paperSuite, "scaling": scalingSuite, "indicators": indicatorsSuite, "python": pythonSuite,
}

func main() {
	rounds := flag.Int("rounds", 5, "how often each command is timed")
	flag.Parse()
	names := flag.Args()
	if len(names) == 0 {
		names = []string{"peer", "nsga2", "algorithms", "paper", "scaling", "indicators", "python"}
	}
	for _, name := range names {
		if suites[name] == nil || *rounds < 1 {
			log.Fatal("usage: speed [-rounds N] [peer] [nsga2] [algorithms] [paper] [scaling] [indicators] [python]")
		}
	}
	rig.Main("", func(_ context.Context, folder *rig.Rig) error {
		b := &bench{Rig: folder, rounds: *rounds}
		for _, name := range names {
			fmt.Printf("\n== %s\n", name)
			if err := suites[name](b); err != nil {
				return err
			}
		}
		return b.Err()
	})
}
