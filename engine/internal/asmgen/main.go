// Command asmgen writes the vector kernels of one package: the assembly, and the
// Go that chooses between it and the twins.
//
// Each kernel is described once and built for AVX2 and for AVX-512. Kernel k has
// a hand-written twin kGo, which documents it and gives the same bits. The
// kernels that take most of a run also have a body for arm64's NEON.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

// kernel is a Go function whose body is generated.
type kernel struct {
	name, params, result string
	body                 func(isa)
}

var packages = map[string]func() []kernel{
	"numeric": func() []kernel { return append(reductionKernels(), elementKernels()...) },
	"points":  pointKernels,
	"kernel": func() []kernel {
		return slices.Concat(variationKernels(), scalarizerKernels(), indicatorKernels(), rankKernels())
	},
}

func main() {
	if len(os.Args) != 2 || packages[filepath.Base(os.Args[1])] == nil {
		log.Fatal("usage: asmgen FOLDER, where FOLDER is the package numeric, points or kernel")
	}
	if err := generate(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func generate(folder string) error {
	name := filepath.Base(folder)
	kernels := packages[name]()
	files := map[string][]byte{}
	var errs [5]error
	files["kernels_avx2_amd64.s"], errs[0] = assemble(name, kernels, avx2)
	files["kernels_avx512_amd64.s"], errs[1] = assemble(name, kernels, avx512)
	files["dispatch_amd64.go"], errs[2] = dispatch(name, kernels, "!noasm", func(kernel) []string { return []string{avx512.name, avx2.name} })
	files["dispatch_other.go"], errs[3] = dispatch(name, kernels, "!(amd64 || arm64) || noasm", func(kernel) []string { return nil })
	files["dispatch_arm64.go"], errs[4] = dispatch(name, kernels, "!noasm", neonLevels)
	files["kernels_neon_arm64.s"] = assembleNEON(kernels)
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}
	for file, text := range files {
		if err := os.WriteFile(filepath.Join(folder, file), text, 0o644); err != nil {
			return err
		}
	}
	return nil
}

// onlyInAVX512 matches registers that avo would use when AVX2's run out.
var onlyInAVX512 = regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|Z\d+|K\d)\b`)

func assemble(pkg string, kernels []kernel, s isa) ([]byte, error) {
	s.Context, s.constants = build.NewContext(), map[string]mem{}
	s.ConstraintExpr("!noasm")
	for _, k := range kernels {
		s.Function(k.name + s.name)
		s.Attributes(attr.NOSPLIT)
		s.SignatureExpr(fmt.Sprintf("func(%s) %s", k.params, k.result))
		k.body(s)
		s.VZEROUPPER()
		s.RET()
	}
	file, err := s.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, fmt.Errorf("%s: %w", s.name, err)
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "asmgen", Pkg: pkg}).Print(file)
	if found := onlyInAVX512.Find(text); !s.wide() && found != nil {
		return nil, fmt.Errorf("an AVX2 kernel needs too many registers: it got %s", found)
	}
	return bytes.TrimLeft(text, "\n"), err
}
