package count

// What a SAT solver can find out ahead of the search: variables that have only
// one value, variables that copy another, and hidden variables that the shown
// ones determine. The last matter most. The search must not branch on a hidden
// variable, as both branches could hold the same combination; on a determined
// one it may, and such gates are often what holds a formula together. They
// are found as in Lagniez, Lonca and Marquis, "Improving Model Counting by
// Leveraging Definability" (2016).

import (
	"cmp"
	"context"
	"slices"

	"cdltool/internal/solver/sat"
)

// stepBudget bounds the work of each step that can be hard, to a few seconds. Cutting
// one short makes the search slower, and never changes the count.
const stepBudget = 100_000_000

const (
	quickDefinitionWork    = 200 // for each clause, to try all variables together
	maxDefinitionConflicts = 200 // for the proof that one variable is defined
)

// simplified returns a formula with the same combinations, if f is satisfiable.
func (f *Formula) simplified(ctx context.Context) (*Formula, sat.Result) {
	g := f.withGroupsAsTrees()
	s := g.solver()
	if result := s.Solve(ctx, sat.Query{}); result != sat.Satisfiable {
		return nil, result
	}
	g.fixBackbone(ctx, s)
	g.mergeEquivalent(ctx, len(f.roles))
	g.findDefined(ctx)
	if g.eliminate(ctx, len(f.roles)) {
		g.mergeEquivalent(ctx, len(f.roles))
	}
	if ctx.Err() != nil {
		return nil, sat.Unknown
	}
	return g, sat.Satisfiable
}

func (f *Formula) isHidden(l sat.Lit) bool { return f.roles[variable(l)] == hidden }

// mentioned lists the variables that are in some clause.
func (f *Formula) mentioned() (vars []sat.Lit) {
	seen := make([]bool, len(f.roles))
	for _, c := range f.clauses {
		for _, l := range c {
			seen[variable(l)] = true
		}
	}
	for v, ok := range seen {
		if ok {
			vars = append(vars, sat.Lit(v))
		}
	}
	return vars
}

// fixBackbone takes out the variables that have the same value in all models. One
// new variable, which is always true, stands for those that are shown.
func (f *Formula) fixBackbone(ctx context.Context, s *sat.Solver) {
	ctx, cancel := s.WithBudget(ctx, stepBudget)
	defer cancel()
	var goals []sat.Lit
	for _, v := range f.mentioned() {
		goals = append(goals, v, -v)
	}
	never := make([]bool, 2*len(f.roles))
	for i, result := range s.Reach(ctx, goals) {
		if result == sat.Unsatisfiable {
			never[slot(goals[i])] = true
			f.roles[variable(goals[i])] = hidden
		}
	}
	f.clauses = slices.DeleteFunc(f.clauses, func(c clause) bool {
		return slices.ContainsFunc(c, func(l sat.Lit) bool { return never[slot(-l)] })
	})
	for i, c := range f.clauses {
		f.clauses[i] = slices.DeleteFunc(c, func(l sat.Lit) bool { return never[slot(l)] })
	}
	truth := sat.Lit(len(f.roles))
	f.roles = append(f.roles, shown)
	f.add(truth)
	for i, l := range f.outputs {
		if never[slot(l)] {
			f.outputs[i] = -truth
		} else if never[slot(-l)] {
			f.outputs[i] = truth
		}
	}
}

// mergeEquivalent replaces a literal by an earlier variable if unit propagation
// shows that they are always the same. It tries the variables below limit, which
// spares it the gates of groups: each of those implies something of every member.
func (f *Formula) mergeEquivalent(ctx context.Context, limit int) {
	s := f.solver()
	ctx, cancel := s.WithBudget(ctx, stepBudget)
	defer cancel()
	original := make([]sat.Lit, 2*len(f.roles)) // by slot
	impliedBy := make([]sat.Lit, 2*len(f.roles))
	var implied []sat.Lit
	for _, v := range f.mentioned() {
		if int(v) >= limit || original[slot(v)] != 0 || ctx.Err() != nil {
			continue
		}
		implied = s.Implied(implied[:0], -v)
		if len(implied) < 2 {
			continue
		}
		for _, l := range implied {
			impliedBy[slot(l)] = v
		}
		implied = s.Implied(implied[:0], v)
		for _, l := range implied {
			if w := variable(l); impliedBy[slot(-l)] == v && w > int32(v) && original[slot(l)] == 0 {
				original[slot(l)], original[slot(-l)] = v, -v
				f.roles[v], f.roles[w] = max(f.roles[v], f.roles[w]), hidden
			}
		}
	}
	substitute := func(lits []sat.Lit) {
		for i, l := range lits {
			lits[i] = cmp.Or(original[slot(l)], l)
		}
	}
	substitute(f.outputs)
	kept := f.clauses[:0]
	for _, c := range f.clauses {
		substitute(c)
		if c, ok := normalize(c); ok {
			kept = append(kept, c)
		}
	}
	f.clauses = kept
}

// findDefined uses Padoa's method: a variable is defined if two copies of the
// clauses that share the shown variables cannot disagree on it.
func (f *Formula) findDefined(ctx context.Context) {
	n := sat.Lit(len(f.roles))
	copyOf := func(l sat.Lit) sat.Lit {
		switch {
		case f.roles[variable(l)] != hidden:
			return l
		case l < 0:
			return l - n
		}
		return l + n
	}
	candidates := slices.DeleteFunc(f.mentioned(), func(v sat.Lit) bool { return !f.isHidden(v) })
	if len(candidates) == 0 {
		return
	}
	s := f.solver()
	ctx, cancel := s.WithBudget(ctx, stepBudget)
	defer cancel()
	var copied []sat.Lit
	for _, c := range f.clauses {
		copied = copied[:0]
		for _, l := range c {
			copied = append(copied, copyOf(l))
		}
		if !slices.Equal(copied, c) {
			s.AddClause(copied...)
		}
	}
	differs := make([]sat.Lit, len(candidates))
	for i, v := range candidates {
		differs[i] = 2*n + sat.Lit(i)
		s.AddClause(-differs[i], v)
		s.AddClause(-differs[i], -copyOf(v))
	}
	// Most are settled quickly, and many at a time.
	quickCtx, cancelQuick := s.WithBudget(ctx, quickDefinitionWork*len(f.clauses))
	defer cancelQuick()
	for i, result := range s.Reach(quickCtx, differs) {
		if result == sat.Satisfiable {
			differs[i] = 0
		}
	}
	// Gates come after their inputs, so each proof builds on those before it.
	for i, v := range candidates {
		if ctx.Err() != nil {
			return
		}
		if differs[i] == 0 {
			continue
		}
		switch s.Solve(ctx, sat.Query{Assume: differs[i : i+1], Conflicts: maxDefinitionConflicts}) {
		case sat.Unsatisfiable:
			f.roles[v] = defined
			s.AddClause(-v, copyOf(v))
			s.AddClause(v, -copyOf(v))
		case sat.Satisfiable:
			for j := i + 1; j < len(candidates); j++ {
				if s.Value(candidates[j]) != s.Value(copyOf(candidates[j])) {
					differs[j] = 0 // the model shows that it is not defined either
				}
			}
		}
	}
}
