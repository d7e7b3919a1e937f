package semantics

// An inspection reads expressions out of context. Each name may be loaded or
// not and on or off, and has any data that one of its declarations allows. So
// what is impossible here is impossible in every model that could hold them.

import (
	"cdltool/cdl"
	"cdltool/logic"
)

// An Inspection gives terms for single expressions, whatever model they are in.
type Inspection struct{ l *lowerer }

// Inspect prepares for the expressions of some nodes. declarations returns the
// nodes that a name may stand for; if there are none, its value is unknown.
func Inspect(s Semantics, nodes []*cdl.Node, declarations func(name string) []*cdl.Node) *Inspection {
	l := newLowerer(&cdl.Configuration{Model: &cdl.Model{}}, Options{Semantics: s, OpenWorld: true}, lean)
	l.origin.Feature = logic.NoFeature
	l.reads = readsOf(nodes, nil)
	for _, n := range nodes {
		for _, name := range cdl.Names(appendExprs(nil, n)) {
			if _, known := l.outside[name]; !known {
				l.declare(name, declarations(name))
			}
		}
	}
	return &Inspection{l}
}

// declare narrows an outside name to the data that its declarations allow.
func (l *lowerer) declare(name string, declarations []*cdl.Node) {
	i, _ := l.lookup(name)
	if len(declarations) == 0 || l.reads.getData[name] {
		return
	}
	var data symbolic
	lists := map[string]bool{} // the legal_values that are already among the alternatives
	for _, n := range declarations {
		var allowed symbolic
		switch {
		case !n.Flavor.HasData():
			allowed = one
		case n.Kind == cdl.KindInterface:
			allowed = l.integer(l.terms.NewInt(name, "count", anyCount, 1))
		case n.LegalValues != nil && lists[n.LegalValues.Text]:
			continue
		default:
			var ok bool
			allowed, ok = l.legalChoice(n, cdl.Int(1))
			if !ok {
				return // this declaration allows any data
			}
			lists[n.LegalValues.Text] = true
			member, _ := l.lowerList(allowed, n.LegalValues)
			l.axiom(member)
		}
		if data.cases != nil {
			allowed = l.choose(l.terms.NewBool(name, "declaration", false), allowed, data)
		}
		data = allowed
	}
	l.nodes[i].value.data = data
}

// Terms returns the terms that the answers belong to.
func (in *Inspection) Terms() *logic.Terms { return in.l.terms }

// On returns where a name is active and enabled.
func (in *Inspection) On(name string) logic.Bool {
	i, _ := in.l.lookup(name)
	return in.l.on(i)
}

// Goal returns where a requires or active_if is met, and where it has no value.
func (in *Inspection) Goal(p *cdl.Property) (met, fails logic.Bool) { return in.l.lowerGoal(p) }

// Test returns where an expression is true, and where it has no value.
func (in *Inspection) Test(x *cdl.Expr) (holds, fails logic.Bool) { return in.l.test(x) }

// Member returns where the value of an expression is in a list, and where one
// of them has no value.
func (in *Inspection) Member(x *cdl.Expr, list *cdl.List) (member, fails logic.Bool) {
	v := in.l.lower(x)
	member, fails = in.l.lowerList(v, list)
	return member, in.l.terms.Or(fails, v.fails)
}

// Finish returns the Problem in which to ask about the terms, and ends the
// inspection. Only its "unsatisfiable" says something about a model.
func (in *Inspection) Finish() *logic.Problem {
	in.l.relateAtoms()
	return in.l.problem
}
