package dimacs

// A constraint takes ten times the memory of its clause's text, and to get that memory from the
// system takes as long as to read the file. So another goroutine does it meanwhile.

import (
	"slices"

	"cdltool/logic"
	"cdltool/source"
)

// A clause is all that sets one constraint apart from another.
type clause struct {
	holds     logic.Bool
	line, col int32
}

type clauseList struct {
	clauses []clause
	blank   logic.Constraint
	blanks  chan []logic.Constraint
}

func newClauseList(path string, expected int) *clauseList {
	l := &clauseList{clauses: make([]clause, 0, expected), blanks: make(chan []logic.Constraint, 1)}
	l.blank.Origin = logic.Origin{Feature: logic.NoFeature, Property: "clause", Pos: source.Pos{File: path}}
	go func() { l.blanks <- l.fill(make([]logic.Constraint, 0, expected), expected) }()
	return l
}

// fill makes a list n long.
func (l *clauseList) fill(constraints []logic.Constraint, n int) []logic.Constraint {
	constraints = slices.Grow(constraints, max(n-len(constraints), 0))
	for len(constraints) < n {
		constraints = append(constraints, l.blank)
	}
	return constraints[:n]
}

func (l *clauseList) add(holds logic.Bool, pos source.Pos) {
	l.clauses = append(l.clauses, clause{holds, int32(pos.Line), int32(pos.Col)})
}

// constraints may be called only once.
func (l *clauseList) constraints() []logic.Constraint {
	constraints := l.fill(<-l.blanks, len(l.clauses))
	for i, c := range l.clauses {
		constraint := &constraints[i]
		constraint.Holds, constraint.Pos.Line, constraint.Pos.Col = c.holds, int(c.line), int(c.col)
	}
	return constraints
}
