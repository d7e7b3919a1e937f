package analysis

// A claim that holds where the walk starts stays open in nearly every row, and breaking it
// for each in turn would cost far too much. One configuration of the whole model that has many
// features on breaks it in nearly all rows at once. These are sought while the walk goes on,
// with a solver of their own.

import (
	"context"
	"slices"

	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// minColumnRows is the number of steps of a walk that cost about as much as a whole solution.
const minColumnRows = 100

// A sharedClaim is a column, and the rows in which it is open.
type sharedClaim struct {
	column   int
	rows     bitSet
	isProved bool // in all those rows
}

// A columnSearch settles some columns. It changes nothing that it shares with its relation,
// until record is called.
type columnSearch struct {
	relation *relation
	fork     *Analyzer
	claims   []sharedClaim
	refuted  []bitSet // by configuration: the claims that it breaks
}

func (r *relation) newColumnSearch(columns bitSet) *columnSearch {
	s := &columnSearch{relation: r, fork: r.fork()}
	for column := range columns.all() {
		s.claims = append(s.claims, sharedClaim{column: column, rows: r.openRows(column)})
	}
	return s
}

// run works on each column for as long as that settles it in many rows at once.
func (s *columnSearch) run(ctx context.Context) {
	for i := range s.claims {
		claim := &s.claims[i]
		for open := claim.rows.count(); open >= minColumnRows && ctx.Err() == nil; {
			s.challenge(ctx, claim)
			before := open
			open = claim.rows.count()
			if before-open < minColumnRows {
				break
			}
		}
	}
}

func (s *columnSearch) challenge(ctx context.Context, claim *sharedClaim) {
	r := s.relation
	premises := r.premises(claim.rows)
	want, others := slices.Concat(r.exact, premises), make(bitSet, len(claim.rows))
	for _, other := range s.claims {
		if !other.isProved && other.rows.count() >= minColumnRows {
			want = append(want, r.claims[other.column].Not())
			others.addAll(other.rows)
		}
	}
	others.removeAll(claim.rows)
	query := solve.Query{Assume: []logic.Bool{r.claims[claim.column].Not()}, AnyOf: premises, Want: append(want, r.premises(others)...)}
	answer, _ := s.fork.ask(ctx, query) // the built-in solver has no errors
	claim.isProved = answer.Result == sat.Unsatisfiable
	if answer.Result != sat.Satisfiable {
		return
	}
	c, err := s.fork.problem.Realize(answer.Assignment)
	if err != nil {
		return
	}
	broken := r.brokenBy(c)
	s.refuted = append(s.refuted, broken)
	for _, other := range s.claims {
		if broken.has(other.column) {
			other.rows.removeAll(r.trueRowsOf(broken))
		}
	}
}

// premises returns for each of some rows the term that its feature is true.
func (r *relation) premises(rows bitSet) (terms []logic.Bool) {
	for row := range rows.all() {
		terms = append(terms, r.claims[row])
	}
	return terms
}

// record gives the relation what has been found.
func (s *columnSearch) record() {
	r := s.relation
	for _, broken := range s.refuted {
		r.refute(broken)
	}
	for _, claim := range s.claims {
		if claim.isProved {
			for row := range claim.rows.all() {
				r.learn(row, claim.column)
			}
		}
	}
}
