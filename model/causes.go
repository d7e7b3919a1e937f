package model

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode"

	"cdltool/analysis"
	"cdltool/cdl"
	"cdltool/logic"
)

// A Cause is the statement where the explanations of some dead features begin.
type Cause struct {
	Reason *Reason `json:"reason"` // nil for the features that were not explained
	// Kind is set where packages can be added. Elsewhere, most causes are only packages
	// that are not loaded.
	Kind CauseKind `json:"kind,omitempty"`
	// Against has the other statements that the first feature needs, if Reason alone says
	// little: they cannot hold together with it.
	Against  []Reason `json:"against,omitempty"`
	Features []string `json:"features"`

	affectsNoTarget bool // it is in a hardware package that no target lists
}

// A CauseKind says what sort of statement a cause is. It is a guess at the author's
// intent, and no part of the verdict.
type CauseKind string

const (
	MisspeltName  CauseKind = "misspelt-name"  // it uses a name that nothing defines, but a similar one exists
	UndefinedName CauseKind = "undefined-name" // it uses a name that nothing defines
	Contradiction CauseKind = "contradiction"  // it cannot hold together with other statements
	NoTarget      CauseKind = "no-target"      // a package can be loaded with none of the targets
	Unimplemented CauseKind = "unimplemented"  // an interface that nothing implements, or a channel that no board has
	SwitchedOff   CauseKind = "switched-off"   // a constant, as in "requires 0"
)

// causeOrder has the likeliest mistakes first, and last the features without a cause.
var causeOrder = []CauseKind{MisspeltName, UndefinedName, Contradiction, NoTarget, Unimplemented, SwitchedOff, ""}

// LooksDeliberate reports whether the author probably meant the features to be dead.
func (k CauseKind) LooksDeliberate() bool {
	return k == NoTarget || k == Unimplemented || k == SwitchedOff
}

// FindCauses groups the reported features of r, which is a report on m, by their
// root cause, the largest group first. Where packages can be added, likely mistakes
// come before all else. It sets r.Causes.
func (m *Model) FindCauses(ctx context.Context, r *DeadReport) error {
	if m.judge != nil {
		m = m.judge // where the features are dead for reasons that no hardware mends
	}
	m = m.ForStates()
	if err := m.startAnalyzer(); err != nil {
		return err
	}
	ctx, cancel := m.withDeadline(ctx)
	defer cancel()
	causes, err := m.analyzer.RootCauses(ctx, mapped(r.Reported(), func(f Feature) int { return r.indexes[f] }))
	r.Causes = mapped(causes, m.cause)
	for i := 0; i < len(causes) && err == nil; i++ {
		isAboutNoFeature := r.Causes[i].Kind != "" && causes[i].Root.Feature == logic.NoFeature
		if r.Causes[i].Kind == Contradiction || isAboutNoFeature {
			r.Causes[i].Against, err = m.opposition(ctx, causes[i])
		}
	}
	slices.SortStableFunc(r.Causes, func(a, b Cause) int {
		return cmp.Compare(a.rank(), b.rank())
	})
	if timedOut(ctx) && !r.IsUndecided() {
		m.log.notef("time ran out after %v, so some features may lack an explanation; try a longer --timeout", m.request.Options.Timeout)
	}
	return err
}

func (m *Model) cause(found analysis.Cause) Cause {
	c := Cause{Features: m.namesOf(found.Features)}
	if found.Root.Property != "" || found.Root.Text != "" {
		c.Reason = new(m.reason(found.Root))
		if m.isOpen() {
			c.Kind = m.causeKind(found.Root.Origin, c.Reason.Missing)
			c.affectsNoTarget = m.isOnNoTarget(found.Features[0])
		}
	}
	return c
}

// rank orders causes by their kind, and then puts those first that hurt a board in use.
func (c Cause) rank() int {
	rank := 2 * slices.Index(causeOrder, c.Kind)
	if c.affectsNoTarget {
		rank++
	}
	return rank
}

func (m *Model) isOnNoTarget(feature int) bool {
	pkg := m.config.Model.Nodes[feature].Package
	return m.config.NeedsTarget[pkg] && !slices.ContainsFunc(m.config.Targets, func(t cdl.Target) bool { return slices.Contains(t.Packages, pkg) })
}

// opposition returns the statements that a cause contradicts, as its first feature has them.
func (m *Model) opposition(ctx context.Context, found analysis.Cause) (against []Reason, err error) {
	explanation, err := m.analyzer.Why(ctx, found.Features[0], true)
	if !slices.ContainsFunc(explanation.Reasons, func(r analysis.Reason) bool { return r.Origin == found.Root.Origin }) {
		return nil, err // it is dead for a second reason too
	}
	for _, other := range explanation.Reasons {
		if other.Origin != found.Root.Origin && other.Role != logic.RoleParent {
			against = append(against, m.reason(other))
		}
	}
	return against, err
}

func (m *Model) causeKind(root logic.Origin, missing []Missing) CauseKind {
	switch {
	case root.Role == logic.RoleInterface && len(missing) > 0:
		return Unimplemented
	case len(missing) > 0:
		return kindOfUndefined(missing[0])
	case root.Role == logic.RoleTarget:
		return NoTarget
	case m.isConstant(root):
		return SwitchedOff
	}
	return Contradiction
}

func kindOfUndefined(name Missing) CauseKind {
	withoutDigits := func(text string) string { return strings.Join(strings.FieldsFunc(text, unicode.IsDigit), "#") }
	switch {
	case len(name.Packages) > 0: // it is defined, but only for other boards
		return NoTarget
	case name.Nearest == "":
		return UndefinedName
	case withoutDigits(name.Name) == withoutDigits(name.Nearest): // UART3, where boards have only UART2
		return Unimplemented
	}
	return MisspeltName
}

// isConstant reports whether a statement is a property that uses no name.
func (m *Model) isConstant(statement logic.Origin) bool {
	if statement.Feature == logic.NoFeature {
		return false
	}
	n := m.config.Model.Nodes[statement.Feature]
	if list := n.LegalValues; list != nil && list.Pos == statement.Pos {
		return len(cdl.Names(list.Exprs())) == 0 && len(list.Items) == 1 && list.Items[0].To == nil
	}
	for _, p := range n.Properties() {
		if p.Pos == statement.Pos {
			return len(cdl.Names(p.Exprs)) == 0
		}
	}
	return false
}
