package analysis

// An explanation is a minimal unsatisfiable set of the model's statements. There
// are often many, and the one that reads best keeps near the feature. So the
// statements are ranked by their distance from it, and more of them are taken
// until they are unsatisfiable. Then they are left out again, farthest first.

import (
	"context"
	"slices"

	"cdltool/internal/solver/clausal"
	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// An Explanation is a set of statements that together make something impossible.
type Explanation struct {
	// Proved is false if no such set was found.
	Proved bool
	// Reasons run from cause to effect.
	Reasons []Reason
	// Minimal is set if the formula has a solution without any one of them.
	Minimal bool
}

// A Reason is one step of an Explanation.
type Reason struct {
	logic.Origin
	Undefined []string // the names in it that the model does not define

	structural bool
}

// Why explains that a feature never has the given truth value: true for one that
// is dead, false for one that is core. With logic.NoFeature it explains that the
// model is unsatisfiable.
func (a *Analyzer) Why(ctx context.Context, feature int, value bool) (Explanation, error) {
	if ctx.Err() != nil {
		return Explanation{}, nil
	}
	e, err := a.startExplainer()
	if err != nil {
		return Explanation{}, err
	}
	e.questions++
	return e.explain(ctx, feature, value, allAxioms)
}

// An explainer is an Analyzer of the itemized problem that asserts no statement.
type explainer struct {
	*Analyzer
	graph   *statementGraph
	axioms  map[logic.Term][]logic.Bool
	canFold bool     // see explain_folded.go
	excerpt *excerpt // of the explanation in hand, or nil if the refuter is to solve

	questions  int              // how many have been put
	spent      int              // on large excerpts, in terms; see nearbyCore
	refuter    *clausal.Refuter // made on first use
	explained  map[int][]int    // by feature: the statements of its last explanation
	lastFolded []int            // the statements of the last explanation that needed folding
}

func (a *Analyzer) startExplainer() (*explainer, error) {
	if a.explainer == nil {
		itemized, err := New(a.Itemized(), a.options)
		if err != nil {
			return nil, err
		}
		itemized.asserted = itemized.problem.Axioms
		a.explainer = &explainer{Analyzer: itemized, graph: newStatementGraph(itemized.problem), axioms: axiomsByVariable(itemized.problem), explained: map[int][]int{}}
		a.explainer.canFold = a.options.Solver != Z3 && slices.ContainsFunc(itemized.problem.Constraints, hasSwitch)
	}
	return a.explainer, nil
}

// Itemized returns the Problem that explanations are drawn from; see
// [logic.Problem.Itemized]. It is built once.
func (a *Analyzer) Itemized() *logic.Problem {
	if a.itemized == nil {
		a.itemized = a.problem.Itemized()
	}
	return a.itemized
}

func (e *explainer) claim(feature int, value bool) logic.Bool {
	if feature == logic.NoFeature {
		return logic.True
	}
	return e.problem.Features[feature].True.Is(value)
}

// explain is quicker with few axioms, but may then not know its answer to be minimal.
func (e *explainer) explain(ctx context.Context, feature int, value bool, limit axiomLimit) (Explanation, error) {
	if e.isInBulk() {
		if proof, ok := e.quickProof(ctx, e.claim(feature, value), feature); ok {
			if e.excerpt != nil && e.excerpt.partial {
				e.excerpt = nil
			}
			return e.finish(ctx, feature, value, proof.Premises)
		}
	}
	return e.explainThoroughly(ctx, feature, value, limit)
}

func (e *explainer) explainThoroughly(ctx context.Context, feature int, value bool, limit axiomLimit) (Explanation, error) {
	e.excerpt = newExcerpt(e.problem.Terms, e.axioms, limit)
	e.excerpt.refusesProducts = e.canFold
	core, proved, err := e.firstCore(ctx, e.claim(feature, value), feature)
	switch {
	case err == nil && e.excerpt.hasGivenUp:
		return e.explainFolded(ctx, feature, value)
	case err == nil && !proved && e.excerpt.partial:
		return e.explainThoroughly(ctx, feature, value, allAxioms)
	case !proved:
		return Explanation{}, err
	}
	return e.finish(ctx, feature, value, core)
}

// finish makes an explanation of statements that are known to suffice.
func (e *explainer) finish(ctx context.Context, feature int, value bool, core []int) (Explanation, error) {
	if e.isInBulk() {
		var cancel context.CancelFunc
		ctx, cancel = e.withBudget(ctx, len(core))
		defer cancel()
	}
	core, minimal, err := minimize(ctx, core, func(statements []int) (sat.Result, []int, error) {
		return e.refute(ctx, e.claim(feature, value), statements)
	})
	return e.explanation(feature, core, minimal && (e.excerpt == nil || !e.excerpt.partial)), err
}

func (e *explainer) explanation(feature int, statements []int, isMinimal bool) Explanation {
	e.explained[feature] = statements
	explanation := Explanation{Proved: true, Minimal: isMinimal, Reasons: e.reasons(statements, feature)}
	if len(statements) == 0 && feature != logic.NoFeature { // as for a node of the flavor none
		f := e.problem.Features[feature]
		explanation.Reasons = []Reason{{Origin: logic.Origin{Feature: feature, Property: "declared", Text: "as " + f.Type + " " + f.Kind, Pos: f.Pos}}}
	}
	return explanation
}

// maxPartialStatements is how many statements a partial excerpt may try, before
// the missing axioms are taken to be the reason that there is no proof.
const maxPartialStatements = 5000

// firstCore takes more and more statements around a feature, until some of them
// rule the claim out.
func (e *explainer) firstCore(ctx context.Context, claim logic.Bool, feature int) (core []int, proved bool, err error) {
	for statements := range e.graph.nearest(feature) {
		if ctx.Err() != nil || e.excerpt.hasGivenUp || e.excerpt.partial && len(statements) > maxPartialStatements {
			break
		}
		if result, core, err := e.refute(ctx, claim, statements); err != nil || result == sat.Unsatisfiable {
			return core, err == nil, err
		}
	}
	return nil, false, nil
}

// terms returns a claim, and then what some statements say.
func (e *explainer) terms(claim logic.Bool, statements []int) []logic.Bool {
	terms := append(make([]logic.Bool, 0, 1+len(statements)), claim)
	for _, i := range statements {
		terms = append(terms, e.holds(i))
	}
	return terms
}

func (e *explainer) holds(statement int) logic.Bool { return e.problem.Constraints[statement].Holds }

// refute asks whether the statements rule the claim out, and if so which of them do.
func (e *explainer) refute(ctx context.Context, claim logic.Bool, statements []int) (sat.Result, []int, error) {
	query := solve.Query{Assume: e.terms(claim, statements)}
	var answer solve.Answer
	var err error
	switch {
	case e.excerpt == nil:
		answer = e.startRefuter().Solve(ctx, query.Assume)
	case e.options.Solver == Z3:
		answer, err = e.ask(ctx, query)
	default:
		answer = e.excerpt.solve(ctx, query.Assume)
		if answer.Result == sat.Unknown && e.options.Solver == Auto && !e.excerpt.hasGivenUp {
			answer, err = e.ask(ctx, query)
		}
	}
	return answer.Result, solve.InCore(statements, answer.Core, e.holds), err
}

// A refutation says whether some statements rule a claim out, and if so which of them do.
type refutation func(statements []int) (sat.Result, []int, error)

// minimize drops each statement that the proof can do without, the last first. After
// one success it tries to drop two at once, then four, and so on.
func minimize(ctx context.Context, core []int, refute refutation) (needed []int, minimal bool, err error) {
	minimal = true
	for step := 1; len(core) > 0; {
		if ctx.Err() != nil {
			return append(needed, core...), false, nil
		}
		rest := core[:max(len(core)-step, 0)]
		result, smaller, err := refute(slices.Concat(rest, needed))
		switch {
		case err != nil:
			return nil, false, err
		case result == sat.Unsatisfiable:
			core = slices.DeleteFunc(rest, func(i int) bool { return !slices.Contains(smaller, i) })
			step *= 2
		case len(core)-len(rest) > 1:
			step = 1
		default:
			core, needed = rest, append(needed, core[len(rest)])
			minimal = minimal && result == sat.Satisfiable
		}
	}
	return needed, minimal, nil
}

func (e *explainer) reasons(statements []int, effect int) (reasons []Reason) {
	for _, statement := range e.graph.causeToEffect(statements, effect) {
		reasons = append(reasons, e.reason(statement))
	}
	return reasons
}

func (e *explainer) reason(statement int) Reason {
	c := e.problem.Constraints[statement]
	r := Reason{Origin: c.Origin, structural: c.Structural}
	if r.Text == "" && r.Feature == logic.NoFeature {
		r.Text = logic.Printer{Terms: e.problem.Terms}.Bool(c.Holds)
	}
	for _, name := range c.Uses {
		if _, defined := e.graph.index[name]; !defined {
			r.Undefined = append(r.Undefined, name)
		}
	}
	return r
}
