// Package dimacs reads a formula in DIMACS CNF as a model.
//
// A comment "c N NAME" names variable N. The features are the variables that
// "c p show" lines list; without those, the named variables, except the ones
// called _aux_N; and in a file without names, all variables. A feature that has
// no name is called by its number.
package dimacs

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"cdltool/lang"
	"cdltool/logic"
	"cdltool/source"
)

// maxVariables bounds the memory that a one-line file can ask for.
const maxVariables = 1 << 21

// spareVariables leaves room for those that a solver adds, or it would have to copy all.
const spareVariables = 64

// Open is a [lang.Loader] for one file. Each clause becomes a constraint with a
// position and no text.
func Open(paths []string, options lang.Options) (*lang.Model, error) {
	path, text, err := lang.ReadOne(paths)
	if err != nil {
		return nil, err
	}
	return parse(path, text, options)
}

// Read returns the formula alone; new code should call [Open]. An error is a
// *source.Error.
func Read(path string) (*logic.Problem, error) {
	m, err := Open([]string{path}, lang.Options{})
	if err != nil {
		return nil, err
	}
	return m.Problem(), nil
}

type parser struct {
	path string
	line string
	row  int // the line number
	at   int // the offset in line of what is still unread

	allowTruncated bool
	warnings       []*source.Error

	problem   *logic.Problem
	header    source.Pos   // zero until the p line is read
	clauses   int          // as the header declares
	variables []logic.Bool // by number, from 1
	clause    []logic.Bool
	clausePos source.Pos
	read      *clauseList

	labels  []label
	shown   []label
	hasShow bool
}

func parse(path, text string, options lang.Options) (*lang.Model, error) {
	p := &parser{path: path, allowTruncated: options.AllowTruncated, problem: &logic.Problem{Terms: logic.NewTerms()}}
lines:
	for line := range strings.Lines(text) {
		if !p.startLine(line) {
			continue
		}
		var err error
		switch p.line[p.at] {
		case 'c':
			err = p.comment()
		case 'p':
			err = p.readHeader(len(text))
		case '%': // ends the files of SATLIB
			break lines
		default:
			err = p.literals()
		}
		if err != nil {
			return nil, err
		}
	}
	if err := p.finish(); err != nil {
		return nil, err
	}
	return &lang.Model{Files: []string{path}, Warnings: p.warnings, Problem: func() *logic.Problem { return p.problem }}, nil
}

func (p *parser) finish() error {
	if p.header.Line == 0 {
		return source.Errorf(source.Pos{File: p.path}, `the file has no "p cnf" line, so it is not a formula in DIMACS CNF`)
	}
	if err := p.checkLength(); err != nil {
		return err
	}
	err := p.addFeatures()
	p.problem.Constraints = p.read.constraints()
	return err
}

// checkLength refuses a file that may have been cut short, since a formula that
// lacks clauses gives wrong answers.
func (p *parser) checkLength() error {
	if len(p.clause) > 0 && strings.HasSuffix(p.line, "\n") {
		p.endClause() // the last 0 is optional on a whole line
	}
	found := len(p.read.clauses)
	mismatch := source.Errorf(p.header, "this line gives the number of clauses as %d, but the file has %d", p.clauses, found)
	switch {
	case len(p.clause) > 0:
		return p.truncated(source.Errorf(p.clausePos, "the file ends in the middle of this clause"))
	case found < p.clauses:
		return p.truncated(mismatch)
	case found > p.clauses: // some versions of FeatureIDE wrote such headers
		mismatch.Message += "; all of them are read"
		p.warnings = append(p.warnings, mismatch)
	}
	return nil
}

// truncated makes an error of a sign that the file is cut short, or a warning
// if that is allowed.
func (p *parser) truncated(sign *source.Error) error {
	if !p.allowTruncated {
		sign.Message += ", so it may have been cut short; --allow-truncated reads it anyway"
		return sign
	}
	sign.Message += "; only its complete clauses are read, so the results may allow too much"
	p.warnings = append(p.warnings, sign)
	return nil
}

func (p *parser) readHeader(fileSize int) error {
	pos := p.pos(p.at)
	if p.header.Line != 0 {
		return source.Errorf(pos, `this is a second "p" line; the first is on line %d`, p.header.Line)
	}
	isCNF := p.word() == "p" && p.word() == "cnf"
	variables, err1 := strconv.Atoi(p.word())
	clauses, err2 := strconv.Atoi(p.word())
	if !isCNF || err1 != nil || err2 != nil || variables < 0 || clauses < 0 || p.skipSpace() {
		return source.Errorf(pos, `got %.40q, want "p cnf VARIABLES CLAUSES"`, strings.TrimSpace(p.line))
	}
	if variables > maxVariables {
		return source.Errorf(pos, "the formula has %d variables, but the limit is %d", variables, maxVariables)
	}
	p.header, p.clauses = pos, clauses
	// The size of the file bounds the room that a wrong header can reserve.
	expected := min(clauses, fileSize/len("1 2 0\n"))
	p.read = newClauseList(p.path, expected)
	p.problem.Terms.GrowVariables(variables + spareVariables)
	p.problem.Terms.GrowClauses(expected)
	p.variables = make([]logic.Bool, variables+1)
	owners := p.namesSoFar()
	for v := 1; v <= variables; v++ {
		p.variables[v] = p.problem.Terms.NewBool(owners[v].nameOr(v), "", false)
	}
	return nil
}

// literals reads the rest of the line. A clause can span lines, or share one.
func (p *parser) literals() error {
	if p.header.Line == 0 {
		pos := p.pos(p.at)
		return source.Errorf(pos, `got %.40q, want a comment or "p cnf VARIABLES CLAUSES"`, p.word())
	}
	for p.skipSpace() {
		start := p.at
		n, ok := p.integer()
		switch word := p.line[start:p.at]; {
		case !ok && word == "c":
			return nil
		case !ok:
			return source.Errorf(p.pos(start), "got %.40q, want a literal or 0", word)
		case n <= -len(p.variables) || n >= len(p.variables):
			return p.undeclared(p.pos(start), strings.TrimPrefix(word, "-"))
		}
		if len(p.clause) == 0 {
			p.clausePos = source.Pos{File: p.path, Line: p.row, Col: start + 1} // all before it is ASCII
		}
		if n == 0 {
			p.endClause()
		} else {
			p.clause = append(p.clause, p.variables[max(n, -n)].Is(n > 0))
		}
	}
	return nil
}

func (p *parser) undeclared(pos source.Pos, variable string) error {
	return source.Errorf(pos, "the variable %s is beyond the %d that line %d declares",
		variable, len(p.variables)-1, p.header.Line)
}

func (p *parser) endClause() {
	p.read.add(p.problem.Terms.NewClause(p.clause...), p.clausePos)
	p.clause = p.clause[:0]
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

// startLine moves to the first word of the next line, and reports whether it has one.
func (p *parser) startLine(line string) bool {
	p.row++
	p.line, p.at = line, 0
	return p.skipSpace()
}

// skipSpace reports whether there is more on the line.
func (p *parser) skipSpace() bool {
	for p.at < len(p.line) && isSpace(p.line[p.at]) {
		p.at++
	}
	return p.at < len(p.line)
}

// word returns the next word of the line, or "" at its end.
func (p *parser) word() string {
	p.skipSpace()
	start := p.at
	for p.at < len(p.line) && !isSpace(p.line[p.at]) {
		p.at++
	}
	return p.line[start:p.at]
}

// integer reads the word that starts here. Most of a file is short numbers, which it
// reads in one pass.
func (p *parser) integer() (n int, ok bool) {
	const maxDigits = 9
	line, at, sign := p.line, p.at, 1
	if line[at] == '-' {
		at, sign = at+1, -1
	}
	first := at
	for ; at < len(line) && line[at]-'0' <= 9; at++ {
		n = 10*n + int(line[at]-'0')
	}
	if at > first && at-first <= maxDigits && at < len(line) && isSpace(line[at]) {
		p.at = at
		return sign * n, true
	}
	n, err := strconv.Atoi(p.word())
	return n, err == nil
}

func (p *parser) pos(offset int) source.Pos {
	return source.Pos{File: p.path, Line: p.row, Col: 1 + utf8.RuneCountInString(p.line[:offset])}
}
