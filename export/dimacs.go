// Package export writes models in the formats of other tools.
package export

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"cdltool/propositional"
)

// DIMACSOptions say which comments a DIMACS file gets.
type DIMACSOptions struct {
	// Plain names every variable and leaves out all other comments, for readers
	// that accept nothing else.
	Plain bool
	// Comments open the file, one to a line.
	Comments []string
}

// DIMACS writes cnf with a "c N NAME" line for each feature.
func DIMACS(w io.Writer, cnf *propositional.CNF, opts DIMACSOptions) error {
	out := bufio.NewWriter(w)
	features := cnf.Problem.Features
	if !opts.Plain {
		for _, comment := range opts.Comments {
			fmt.Fprintln(out, "c", dimacsComment(comment))
		}
	}
	for i := range features {
		fmt.Fprintln(out, "c", i+1, printable(features[i].Name))
	}
	if opts.Plain {
		for variable := len(features) + 1; variable <= len(cnf.Meanings); variable++ {
			fmt.Fprintf(out, "c %d _aux_%d\n", variable, variable)
		}
	} else {
		out.WriteString("c p show")
		for i := range features {
			fmt.Fprint(out, " ", i+1)
		}
		out.WriteString(" 0\n")
	}
	fmt.Fprintln(out, "p cnf", len(cnf.Meanings), cnf.Len())
	for clause := range cnf.Clauses() {
		line := out.AvailableBuffer()
		for _, lit := range clause {
			line = append(strconv.AppendInt(line, int64(lit), 10), ' ')
		}
		out.Write(append(line, "0\n"...))
	}
	return out.Flush()
}

// dimacsComment keeps text from being read as a name or a directive.
func dimacsComment(text string) string {
	text = strings.TrimSpace(printable(text))
	if first, _, _ := strings.Cut(text, " "); first == "p" || first == "ind" || text != "" && unicode.IsDigit(rune(text[0])) {
		return "- " + text
	}
	return text
}

// printable keeps text on one line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text)
}
