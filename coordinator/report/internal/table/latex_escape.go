package table

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// latexSymbols work in the default font encoding, with no package. Brackets and
// stars are braced, or a line break before them would take them as arguments.
var latexSymbols = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `{\char36}`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'[': `{[}`, ']': `{]}`, '*': `{*}`, '`': "{`}", '"': `\texttt{\char34}`,
	'−': `$-$`, '–': `--`, '—': `---`, '×': `$\times$`, '†': `$^\dagger$`, '±': `$\pm$`, '≤': `$\leq$`, '≥': `$\geq$`,
	'‘': "`", '’': `'`, '“': "``", '”': `''`, '…': `\ldots{}`, '\u00a0': `~`,
	'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ı': `\i{}`,
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'ε': `$\varepsilon$`, 'ζ': `$\zeta$`, 'η': `$\eta$`,
	'θ': `$\theta$`, 'κ': `$\kappa$`, 'λ': `$\lambda$`, 'μ': `$\mu$`, 'µ': `$\mu$`, 'ν': `$\nu$`, 'ξ': `$\xi$`, 'π': `$\pi$`,
	'ρ': `$\rho$`, 'σ': `$\sigma$`, 'τ': `$\tau$`, 'φ': `$\varphi$`, 'χ': `$\chi$`, 'ψ': `$\psi$`, 'ω': `$\omega$`,
	'Γ': `$\Gamma$`, 'Δ': `$\Delta$`, 'Θ': `$\Theta$`, 'Λ': `$\Lambda$`, 'Σ': `$\Sigma$`, 'Φ': `$\Phi$`, 'Ω': `$\Omega$`,
}

// latexAccents maps combining marks to the commands that put them on a letter.
var latexAccents = map[rune]string{
	'\u0300': "\\`", '\u0301': `\'`, '\u0302': `\^`, '\u0303': `\~`, '\u0304': `\=`, '\u0306': `\u`,
	'\u0307': `\.`, '\u0308': `\"`, '\u030a': `\r`, '\u030b': `\H`, '\u030c': `\v`, '\u0327': `\c`,
}

func escapeLaTeX(text string) string {
	var out strings.Builder
	var previous rune
	for _, r := range norm.NFC.String(printable(text)) {
		// Two hyphens would join into a dash.
		if r == '-' && previous == '-' {
			out.WriteString("{}")
		}
		previous = r
		if symbol, ok := latexSymbols[r]; ok {
			out.WriteString(symbol)
		} else if r <= unicode.MaxASCII {
			out.WriteRune(r)
		} else {
			out.WriteString(latexLetter(r))
		}
	}
	return out.String()
}

func latexLetter(r rune) string {
	parts := []rune(norm.NFD.String(string(r)))
	if len(parts) == 2 && parts[0] <= unicode.MaxASCII && unicode.IsLetter(parts[0]) {
		if accent, ok := latexAccents[parts[1]]; ok {
			return fmt.Sprintf("%s{%c}", accent, parts[0])
		}
	}
	return fmt.Sprintf(`\paretogridchar{%c}{%04X}`, r, r)
}
