package lint

// The checks that need no knowledge of a language.

import (
	"context"
	"maps"

	"cdltool/analysis"
	"cdltool/logic"
	"cdltool/source"
)

// Problem checks a model in any language. For CDL, Model finds more.
func Problem(ctx context.Context, p *logic.Problem, opts Options) ([]Finding, error) {
	// A false-optional feature is rarely a mistake in CDL, but is one of the classic
	// anomalies of a feature model.
	enabled := map[Code]bool{FalseOptional: true}
	maps.Copy(enabled, opts.Enabled)
	opts.Enabled = enabled
	l := &linter{Options: opts}
	var err error
	// Each check begins with work that cannot be interrupted.
	if ctx.Err() == nil {
		err = l.checkConstraints(ctx, p.Itemized())
	}
	if err == nil && ctx.Err() == nil {
		err = l.checkOptional(ctx, p, wholeModel)
	}
	if err == nil && ctx.Err() == nil {
		err = l.checkHazards(ctx, p)
	}
	return l.finish(ctx, err)
}

// checkConstraints takes each constraint alone.
func (l *linter) checkConstraints(ctx context.Context, p *logic.Problem) error {
	if !l.Wants(AlwaysTrue) && !l.Wants(AlwaysFalse) {
		return nil
	}
	var suspicions []suspicion
	for _, c := range p.Constraints {
		if c.Structural {
			continue
		}
		name := featureName(p, c.Feature)
		suspicions = append(suspicions,
			suspicion{c.Holds, func() { l.report(AlwaysFalse, name, c.Pos, "%s: can never be met", p.Sentence(c.Origin)) }},
			suspicion{c.Holds.Not(), func() { l.report(AlwaysTrue, name, c.Pos, "%s: is always met", p.Sentence(c.Origin)) }})
	}
	return l.prove(ctx, p, suspicions)
}

func featureName(p *logic.Problem, feature int) string {
	if feature == logic.NoFeature {
		return ""
	}
	return p.Features[feature].Name
}

// A suspicion is a possible finding. It is proved if its counterexample is unsatisfiable.
type suspicion struct {
	counterexample logic.Bool
	report         func()
}

// prove reports, in order, the suspicions that have no counterexample under the
// axioms of p. If the axioms have no solution it reports none.
func (l *linter) prove(ctx context.Context, p *logic.Problem, suspicions []suspicion) error {
	if len(suspicions) == 0 {
		return nil
	}
	// Only proofs count, so there is no use in looking for exact solutions.
	analyzer, err := analysis.New(&logic.Problem{Terms: p.Terms, Axioms: p.Axioms, Evaluator: formulaOnly{}}, analysis.Options{Solver: l.Solver})
	if err != nil {
		return err
	}
	defer analyzer.Close()
	terms := []logic.Bool{logic.True}
	for _, s := range suspicions {
		terms = append(terms, s.counterexample)
	}
	verdicts, err := analyzer.Possible(ctx, terms)
	if err != nil || verdicts[0] == analysis.Unsatisfiable {
		return err
	}
	for i, s := range suspicions {
		if verdicts[i+1] == analysis.Unsatisfiable {
			s.report()
		}
	}
	return nil
}

// formulaOnly is an evaluator that accepts every solution. It is incremental, which
// lets an analyzer step from one solution to the next and not start afresh.
type formulaOnly struct{}

func (formulaOnly) Realize(*logic.Assignment) (logic.Configuration, error) { return nil, nil }
func (formulaOnly) Follow(*logic.Assignment) logic.Follower                { return formulaOnly{} }
func (formulaOnly) Update([]logic.Term) (features []int, isValid bool)     { return nil, true }
func (formulaOnly) Configuration() logic.Configuration                     { return nil }

func (l *linter) optionality(ctx context.Context, p *logic.Problem) (analysis.Optionality, error) {
	analyzer, err := analysis.New(p, analysis.Options{Solver: l.Solver})
	if err != nil {
		return analysis.Optionality{}, err
	}
	defer analyzer.Close()
	if !l.Wants(FalseOptional) {
		found, err := analyzer.Satisfy(ctx)
		return analysis.Optionality{Verdict: found.Verdict}, err
	}
	return analyzer.FalseOptional(ctx)
}

// An extent says whether a model is all there is.
type extent uint8

const (
	wholeModel   extent = iota
	partialModel        // it may be unsatisfiable only because the rest is missing
)

func (l *linter) wantsOptionality() bool { return l.Wants(FalseOptional) || l.Wants(Unsatisfiable) }

// checkOptional looks for false-optional features, and for a valid configuration.
func (l *linter) checkOptional(ctx context.Context, p *logic.Problem, extent extent) error {
	if !l.wantsOptionality() || ctx.Err() != nil {
		return nil
	}
	found, err := l.optionality(ctx, p)
	if err != nil {
		return err
	}
	var first source.Pos
	if len(p.Features) > 0 {
		first = p.Features[0].Pos
	}
	switch {
	case found.Verdict == analysis.Unknown:
		l.report(Undecided, "", first, "it is undecided whether the model has a valid configuration")
		return nil
	case found.Verdict == analysis.Unsatisfiable && extent == wholeModel:
		l.report(Unsatisfiable, "", first, "the model has no valid configuration")
	}
	l.reportOptionality(p, found)
	return nil
}

func (l *linter) reportOptionality(p *logic.Problem, found analysis.Optionality) {
	for _, i := range found.FalseOptional {
		l.report(FalseOptional, p.Features[i].Name, p.Features[i].Pos, "%s", forced(p, i))
	}
	for _, i := range found.Undecided {
		f := p.Features[i]
		l.report(Undecided, f.Name, f.Pos, "it is undecided whether %s is false-optional", f.Name)
	}
}

// forced describes a feature that is false-optional.
func forced(p *logic.Problem, i int) string {
	f := p.Features[i]
	if f.Parent == logic.NoFeature {
		return f.Name + " looks optional, but is always on"
	}
	return f.Name + " looks optional, but is on whenever " + p.Features[f.Parent].Name + " is"
}
