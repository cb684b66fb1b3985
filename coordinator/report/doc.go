// Package report turns result folders and CSV files into tested tables, figures
// and exports. A report is a pure function of the runs that it is given, so it can
// be made mid-sweep, on another machine, or years later.
//
// Open passes its inputs through three packages. The package sources reads stores
// and files, and shows them alike. The package study merges them, so that a row is a
// problem instance and a column a variant, and tests each column against the baseline.
// The package prose words what that found, as notes and methods.
//
// Print and WriteFolder then build tables from the study. A table has no format
// of its own, and is written as text, Markdown, LaTeX, HTML or xlsx. The gallery
// chooses the figures that the study allows; each is drawn once on a canvas, and
// written as SVG, PDF and PNG. Both take their widths and fonts from a style of
// the package layout. Figures of populations replay a stored run from its seed.
// Export writes traces and fronts for other tools.
package report
