// Package released has the names that were built in up to release 0.2.0. The lists
// never grow: any other built-in name may already be a user's, and gives way to it.
package released

import "strings"

// ReservedProblems are those of release 0.1.0. No user's problem has ever had one of their names.
var ReservedProblems = strings.Fields(`mdmp-2d mdmp dtlz1 dtlz2 dtlz3 dtlz4 dtlz5 dtlz6 dtlz7 zdt1 zdt2 zdt3 zdt4 zdt6
	wfg1 wfg2 wfg3 wfg4 wfg5 wfg6 wfg7 wfg8 wfg9 lsmop1 lsmop2 lsmop3 lsmop4 lsmop5 lsmop6 lsmop7 lsmop8 lsmop9`)

// Problems are those of release 0.2.0.
var Problems = append(strings.Fields(`mw1 mw2 mw3 mw4 mw5 mw6 mw7 mw8 mw9 mw10 mw11 mw12 mw13 mw14
	c1-dtlz1 c1-dtlz3 c2-dtlz2 c3-dtlz4 idtlz1 idtlz2 sdtlz1 sdtlz2 cdtlz2
	minus-dtlz1 minus-dtlz2 minus-dtlz3 minus-dtlz4`), ReservedProblems...)

// Methods are the variants of MOEA/D and the other algorithms. No algorithm in Go has ever had one of their names.
var Methods = strings.Fields(`moead type1-1 type1-2 type1-2* type2-1 type2-2 type3-1 type3-2 moead-de
	nsga2 nsga3 spea2 ibea rvea sms-emoa lmocso lsmof`)

// Operators are the values of the setting "operator". No user's operator has ever had one of their names.
// The engine knows these two by name. A later one must yield wherever Config.Operator is set.
var Operators = []string{"sbx", "de"}
