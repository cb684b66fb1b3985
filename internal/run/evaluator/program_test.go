package evaluator

import (
	"bufio"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// The test binary doubles as the outside program, and as a worker to be killed.
func TestMain(m *testing.M) {
	if len(os.Args) < 3 {
		os.Exit(m.Run())
	}
	switch os.Args[1] {
	case "program":
		serve(os.Args[2], os.Args[3:])
	case "worker":
		work(os.Args[2])
	case "sleep":
		time.Sleep(time.Minute)
	default:
		os.Exit(m.Run())
	}
	// os.Exit would wait a second under the race detector.
	syscall.Exit(0)
}

// spec is the flag for a program with a quirk.
func spec(quirk string, args ...string) string {
	return `toy="` + strings.Join(append([]string{os.Args[0], "program", quirk}, args...), `" "`) + `"`
}

func toy(dimension int) *v1.Instance {
	return &v1.Instance{
		Problem: "toy", Version: "1.0 beta", Objectives: 2, Dimension: uint32(dimension),
		Declaration: &v1.Declaration{Lower: []float64{0}, Upper: []float64{1}},
	}
}

// serve answers with the last variable and its process ID. Its quirks in
// evaluating show when the first variable is 1.
func serve(quirk string, args []string) {
	hello := map[string]string{
		"other-name":     "hello 1 other 1",
		"other-protocol": "hello 2 toy 1",
		"no-version":     "hello 1 toy",
		"refuses":        "error toy has constraints",
	}[quirk]
	switch {
	case quirk == "silent":
		time.Sleep(time.Minute)
	case quirk == "versioned":
		version, _ := os.ReadFile(args[0])
		hello = "hello 1 toy " + string(version)
	case quirk == "says":
		said, _ := os.ReadFile(args[0])
		fmt.Print(string(said))
		hello = strings.Join(append([]string{"hello 1 toy"}, args[1:]...), " ")
	case hello == "":
		hello = "hello 1 Toy 1.0 beta"
	}
	if quirk == "later" {
		fmt.Println("loading" + remarkMarker + "can teleport hex")
		fmt.Println(remarkMarker + "colour blue")
	}
	fmt.Println(marker + hello)
	inHex := quirk == "hex"
	requests := bufio.NewScanner(os.Stdin)
	requests.Buffer(nil, 1<<24)
	for requests.Scan() {
		words := strings.Fields(requests.Text())
		if quirk == "later" {
			fmt.Println(remarkMarker + "heard " + words[0])
			if words[0] == "can" {
				inHex = slices.Contains(words, "hex")
				continue
			}
		}
		if words[0] == "open" {
			fmt.Println(marker+"ready", words[1], readyFor(quirk, words[2]))
			continue
		}
		x := decode(words[2:], inHex)
		answer := fmt.Sprint(marker, words[1], " ", x[len(x)-1], " ", os.Getpid())
		if x[0] == 1 {
			answer = misbehave(quirk, answer, args)
		}
		fmt.Print(answer, "\n")
	}
	if quirk == "lingers" {
		time.Sleep(time.Minute)
	}
}

func readyFor(quirk, dimension string) string {
	switch quirk {
	case "other-size":
		return "7"
	case "unknown-option":
		return dimension + " negated"
	case "hex":
		return dimension + " hex"
	}
	return dimension
}

func decode(words []string, hex bool) []float64 {
	x := make([]float64, len(words))
	for i, word := range words {
		if hex {
			bits, _ := strconv.ParseUint(word, 16, 64)
			x[i] = math.Float64frombits(bits)
		} else {
			x[i], _ = strconv.ParseFloat(word, 64)
		}
	}
	return x
}

func misbehave(quirk, answer string, args []string) string {
	for i := range 1000 {
		fmt.Fprintln(os.Stderr, "mesh step", i)
	}
	fmt.Fprintln(os.Stderr, "solver \xff\x1b[2Jdiverged")
	switch quirk {
	case "prints":
		noise := strings.Repeat("1 2 3 ", 100_000)
		return "1 0.5 0.5\n" + noise + answer + "\r\n" + noise
	case "crashes":
		syscall.Exit(3)
	case "cut-short":
		fmt.Print(answer)
		syscall.Exit(0)
	case "hangs":
		time.Sleep(time.Minute)
	case "spawns-and-hangs", "spawns-and-crashes":
		spawnSleeper(args[0])
		if quirk == "spawns-and-crashes" {
			syscall.Exit(3)
		}
		time.Sleep(time.Minute)
	case "answers":
		return marker + args[0]
	}
	return answer
}

// spawnSleeper starts a child that holds the pipes, and writes down both process IDs.
func spawnSleeper(path string) {
	child := exec.Command(os.Args[0], "sleep", "long")
	child.Stdout, child.Stderr = os.Stdout, os.Stderr
	if err := child.Start(); err != nil {
		panic(err)
	}
	if err := os.WriteFile(path, fmt.Appendln(nil, os.Getpid(), child.Process.Pid), 0o600); err != nil {
		panic(err)
	}
}

func work(spec string) {
	pool, err := Start(context.Background(), []string{spec}, Options{})
	if err != nil {
		panic(err)
	}
	problem, _, err := pool.Open(context.Background(), toy(1))
	if err != nil {
		panic(err)
	}
	panic(problem.Evaluate([]float64{1}, make([]float64, 2)))
}
