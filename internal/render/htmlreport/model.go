package htmlreport

import (
	"context"
	"math"
	"slices"
	"strings"

	"cdltool/analysis"
	"cdltool/lint"
	"cdltool/logic"
	"cdltool/source"
)

// A Model is what a report says of one model. It keeps no hold on the Problem.
type Model struct {
	Verdict               analysis.Verdict
	Dead, Core, Undecided int // numbers of features
	Needy                 int // those that only need packages; see SetNeeds
	Unexplained           int // dead and core features beyond the limit of Analyse
	Findings              []lint.Finding

	features []feature
	shared   []statement  // those that belong to no feature
	whyVoid  *explanation // if it is unsatisfiable
}

// Features returns the number of features.
func (m *Model) Features() int { return len(m.features) }

// A state is what all the valid configurations together make of a feature.
type state string

const (
	free      state = "free"
	dead      state = "dead"
	core      state = "core"
	undecided state = "undecided"
	void      state = "void" // there is no valid configuration

	needsHardware state = "hardware"
)

// A definition is what the page shows of a logic.Feature.
type definition struct {
	Name, Kind, Type, Package string
	Title, Description        string
	Pos                       source.Pos
	parent                    string
}

type feature struct {
	definition
	statements []statement
	state      state
	deadKind   string
	needs      string // packages, as words
	commands   string // that add them, a line each
	why        *explanation
	cause      *statement // the root cause of a dead feature; only its field undefined is set if that is a name
}

type statement struct {
	owner, property, text string
	undefined             string // names, a line each
	pos                   source.Pos
}

type explanation struct {
	steps   []statement
	minimal bool
}

// An Effort limits the number of explanations times the number of statements,
// which is about what they cost. Unlike a time, it gives the same page every run.
type Effort int64

// The efforts.
const (
	ExplainNone Effort = 0
	ExplainSome Effort = 20_000_000 // more than any target of eCos needs
	ExplainAll  Effort = math.MaxInt64
)

// Analyse gathers the report on p, which is the analyzer's Problem. It explains
// dead features before core ones. When ctx is done, the rest stays undecided or
// unexplained.
func Analyse(ctx context.Context, analyzer *analysis.Analyzer, p *logic.Problem, effort Effort) (*Model, error) {
	g := gatherer{analyzer, p, &Model{}}
	statements := analyzer.Itemized().Constraints
	g.describe(statements)
	deadness, err := analyzer.Dead(ctx)
	if err != nil {
		return nil, err
	}
	g.Verdict = deadness.Verdict
	if g.Verdict == analysis.Unsatisfiable {
		for i := range g.features {
			g.features[i].state = void
		}
		g.whyVoid, err = g.why(ctx, logic.NoFeature, true)
		return g.Model, err
	}
	coreness, err := analyzer.Core(ctx)
	if err != nil {
		return nil, err
	}
	g.classify(deadness, coreness)
	affordable := effort / Effort(max(len(statements), 1))
	limit := int(min(affordable, Effort(g.Dead+g.Core)))
	g.Unexplained = g.Dead + g.Core - limit
	if err := g.explainDead(ctx, deadness.Dead[:min(limit, g.Dead)]); err != nil {
		return nil, err
	}
	for _, i := range coreness.Core[:max(limit-g.Dead, 0)] {
		g.features[i].why, err = g.why(ctx, i, false)
		if err != nil {
			return nil, err
		}
	}
	return g.Model, nil
}

type gatherer struct {
	analyzer *analysis.Analyzer
	problem  *logic.Problem
	*Model
}

func (g gatherer) describe(statements []logic.Constraint) {
	g.features = make([]feature, len(g.problem.Features))
	for i, f := range g.problem.Features {
		g.features[i] = feature{definition: definition{f.Name, f.Kind, f.Type, f.Package, f.Title, f.Description, f.Pos, ""}, state: free}
		if f.Parent != logic.NoFeature {
			g.features[i].parent = g.problem.Features[f.Parent].Name
		}
	}
	for _, c := range statements {
		switch {
		case c.Feature != logic.NoFeature:
			own := &g.features[c.Feature].statements
			if s := g.statement(c.Origin); !slices.Contains(*own, s) {
				*own = append(*own, s)
			}
		case c.Text != "": // a bare clause has none, and they come by the hundred thousand
			g.shared = append(g.shared, g.statement(c.Origin))
		}
	}
}

// classify marks the undecided features first, so that a proof overrides that: a
// dead feature is dead even if the search for core features left it undecided.
func (g gatherer) classify(deadness analysis.Deadness, coreness analysis.Coreness) {
	for _, i := range slices.Concat(deadness.Undecided, coreness.Undecided) {
		g.features[i].state = undecided
	}
	for _, i := range coreness.Core {
		g.features[i].state = core
	}
	for _, d := range deadness.Dead {
		g.features[d.Feature].state, g.features[d.Feature].deadKind = dead, d.Kind.String()
	}
	counts := map[state]int{}
	for i := range g.features {
		counts[g.features[i].state]++
	}
	g.Dead, g.Core, g.Undecided = counts[dead], counts[core], counts[undecided]
}

func (g gatherer) explainDead(ctx context.Context, found []analysis.DeadFeature) error {
	indices := make([]int, len(found))
	for i, d := range found {
		indices[i] = d.Feature
	}
	causes, err := g.analyzer.Causes(ctx, indices)
	for _, c := range causes {
		var root *statement
		if c.Name != "" {
			root = &statement{undefined: c.Name}
		} else if c.Root.Property != "" {
			root = new(g.statement(c.Root.Origin))
		}
		for n, i := range c.Features {
			g.features[i].cause, g.features[i].why = root, g.explanation(c.Explanations[n])
		}
	}
	return err
}

func (g gatherer) why(ctx context.Context, feature int, value bool) (*explanation, error) {
	if ctx.Err() != nil {
		return nil, nil
	}
	found, err := g.analyzer.Why(ctx, feature, value)
	return g.explanation(found), err
}

func (g gatherer) explanation(found analysis.Explanation) *explanation {
	if !found.Proved {
		return nil
	}
	e := &explanation{minimal: found.Minimal}
	for _, reason := range found.Reasons {
		step := g.statement(reason.Origin)
		step.undefined = strings.Join(reason.Undefined, "\n")
		e.steps = append(e.steps, step)
	}
	return e
}

func (g gatherer) statement(o logic.Origin) statement {
	s := statement{property: o.Property, text: o.Text, pos: o.Pos}
	if o.Feature != logic.NoFeature {
		s.owner = g.problem.Features[o.Feature].Name
	}
	return s
}
