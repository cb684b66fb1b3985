package benchmarks

import (
	"cmp"
	"slices"
	"strings"
)

// After adding a problem, an algorithm or a setting, run go generate ./benchmarks. It writes
// the missing pins, changing none, and the manual's tables.
//go:generate go test . -run SameBits|Manual -update
//go:generate go test ../internal/dev/promises -run Pinned -add-pins

// builtIn lists the problems in the order in which users see them.
func builtIn() []Definition {
	return slices.Concat(
		family("MDMP", "Chen, Pang and Ishibuchi", distanceProblems()),
		family("DTLZ", "Deb et al., 2005", regularDTLZ(), irregularDTLZ()),
		family("ZDT", "Zitzler et al., 2000", zdtSuite()),
		family("WFG", "Huband et al., 2006", wfgSuite()),
		family("LSMOP", "Cheng et al., 2017", lsmopSuite()),
		family("MW", "Ma and Wang, 2019", mwSuite()),
		family("C-DTLZ", "Jain and Deb, 2014", constrainedDTLZ()),
		family("IDTLZ", "Jain and Deb, 2014", invertedDTLZ()),
		family("Scaled and convex DTLZ", "Deb and Jain, 2014", reshapedDTLZ()),
		family("Minus-DTLZ", "Ishibuchi et al., 2017", minusDTLZ()),
		family("UF", "Zhang et al., 2009", ufSuite()),
		family("MaF", "Cheng et al., 2017", mafSuite()),
		family("LIR-CMOP", "Fan et al., 2019", lircmopSuite()),
		family("DAS-CMOP", "Fan et al., 2020", dascmopSuite()),
		family("RE", "Tanabe and Ishibuchi, 2020", reSuite()),
		family("CRE", "Tanabe and Ishibuchi, 2020", creSuite()),
	)
}

// titled is for a suite that papers do not write as its name in capitals.
func titled(name, title string, problems []Definition) []Definition {
	for i := range problems {
		problems[i].Title = title + strings.TrimPrefix(problems[i].Name, name)
	}
	return problems
}

// family completes the definitions of one suite. A problem without a title has its name in capitals.
func family(title, citation string, parts ...[]Definition) []Definition {
	problems := slices.Concat(parts...)
	for i := range problems {
		d := &problems[i]
		d.Title, d.Family, d.Citation = cmp.Or(d.Title, strings.ToUpper(d.Name)), title, cmp.Or(d.Citation, citation)
	}
	return problems
}
