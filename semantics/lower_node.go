package semantics

// The lowering of whether a node is loaded and active, and of its constraints.

import (
	"cdltool/cdl"
	"cdltool/logic"
)

// loadPackages gives each node the term that says whether its package is loaded.
func (l *lowerer) loadPackages() {
	for i, n := range l.model.Nodes {
		if n.Kind != cdl.KindPackage {
			continue
		}
		switch removable := l.config.Removable[n.Name]; {
		case l.Semantics == Paper: // a package is an ordinary node there, and is disabled instead
			l.packages[n.Name] = logic.True
		case removable && !l.options.KeepPackages:
			l.packages[n.Name] = l.terms.NewBool(n.Name, "loaded", l.prefersLoaded(n.Name))
			l.problem.Features[i].Optional = true
			l.offerPackage(i)
		case l.config.Absent[n.Name]:
			l.packages[n.Name] = logic.False
		default:
			l.origin = l.nodeOrigin(i, "package", "stays loaded")
			l.packages[n.Name] = l.define(logic.True, logic.False)
		}
	}
	nodes := make([]loweredNode, len(l.model.Nodes))
	l.nodes = make([]*loweredNode, 0, len(nodes))
	for i, n := range l.model.Nodes {
		nodes[i].loaded = l.packages[n.Package]
		l.nodes = append(l.nodes, &nodes[i])
	}
}

// prefersLoaded gives the hint for a package that may be unloaded. Where only states count,
// a witness need not be near the start, and the less it loads the quicker it is checked.
func (l *lowerer) prefersLoaded(pkg string) bool {
	return !l.config.Absent[pkg] && (!l.options.StatesOnly || l.model.IsUnion())
}

// lookup mirrors input.lookup, but leaves it to l.loaded whether the node is
// loaded. In an open world an undefined name gets a node that can be in any state.
func (l *lowerer) lookup(name string) (int, bool) {
	i, ok := l.model.Index(name)
	if ok || !l.options.OpenWorld || name == "" || l.isDialog(name) {
		return i, ok
	}
	if _, known := l.outside[name]; !known {
		t := l.terms
		n := &loweredNode{progress: [2]progress{finished, finished}, loaded: t.NewBool(name, "loaded", true)}
		n.active = t.And(n.loaded, t.NewBool(name, "active", true))
		n.value = nodeValue{t.NewBool(name, "enabled", true), l.unknown(name, "", cdl.Int(1))}
		l.outside[name] = len(l.nodes)
		l.nodes = append(l.nodes, n)
	}
	return l.outside[name], true
}

func (l *lowerer) loaded(i int) logic.Bool { return l.nodes[i].loaded }

// on mirrors evaluator.on.
func (l *lowerer) on(i int) logic.Bool {
	if i < len(l.model.Nodes) && !l.model.Nodes[i].Flavor.HasBool() {
		return l.active(i)
	}
	return l.terms.And(l.active(i), l.value(i).enabled)
}

// referenced returns what a reference to node i yields while it is on.
func (l *lowerer) referenced(i int) symbolic {
	if i < len(l.model.Nodes) && !l.model.Nodes[i].Flavor.HasData() {
		return one
	}
	return l.value(i).data
}

// reference mirrors evaluator.reference, which is equation 7.
func (l *lowerer) reference(i int) symbolic {
	n := l.nodes[i]
	if n.reference.cases == nil {
		n.reference = l.choose(l.on(i), l.referenced(i), zero)
	}
	return n.reference
}

// isTrue mirrors State.True.
func (l *lowerer) isTrue(i int) logic.Bool {
	n := l.nodes[i]
	if !n.isTrue.isKnown {
		n.isTrue = cachedBool{l.terms.And(l.on(i), l.anyCase(l.referenced(i), l.isTrueData)), true}
	}
	return n.isTrue.term
}

// testNode returns where a reference to node i passes a test of truth.
func (l *lowerer) testNode(i int) logic.Bool {
	n := l.nodes[i]
	if !n.isTested.isKnown {
		n.isTested = cachedBool{l.terms.And(l.on(i), l.truth(l.referenced(i))), true}
	}
	return n.isTested.term
}

// active mirrors know, for whether node i is active. Where the evaluator would guess,
// a new variable cuts the cycle, and an axiom equates it with the finished term. So
// every state of a cyclic model is a solution.
func (l *lowerer) active(i int) logic.Bool {
	n := l.nodes[i]
	switch n.progress[activity] {
	case started:
		n.progress[activity] = startedAndGuessed
		n.active = l.terms.NewBool(l.model.Label(i), "active", l.start.nodes[i].Active)
	case notStarted:
		n.progress[activity] = started
		active := l.lowerActive(i)
		if n.progress[activity] == startedAndGuessed {
			l.axiom(l.terms.Iff(n.active, active))
			l.settleAsLoaded(n.active, active)
			l.cuts = append(l.cuts, cycleCut{n.active, active})
		} else {
			n.active = active
		}
		n.progress[activity] = finished
	}
	return n.active
}

// lowerActive mirrors computeActive.
func (l *lowerer) lowerActive(i int) logic.Bool {
	defer l.about(l.origin)() // another node's statement may have asked for this one
	active := l.allowedByParent(i)
	conditions := func(keyword string, properties []*cdl.Property) {
		for _, p := range properties {
			l.origin = p.Origin(i, keyword)
			met, fails := l.lowerGoal(p)
			// A condition is evaluated, and so can fail, only if those before it hold.
			active = l.terms.And(active, l.define(met, l.terms.And(active, fails)))
		}
	}
	activeIf, requires := l.conditions(l.model.Nodes[i])
	conditions("active_if", activeIf)
	conditions("requires", requires)
	return active
}

// allowedByParent mirrors computeActive in its first test: node i is loaded, and its
// parent is on or is not loaded.
func (l *lowerer) allowedByParent(i int) logic.Bool {
	if adopters := l.model.Adopters(i); adopters != nil {
		return l.allowedByAdopters(i, adopters)
	}
	parent := l.model.Parent(i)
	if parent == logic.NoFeature {
		return l.loaded(i)
	}
	allowed := l.on(parent)
	if l.loaded(parent) != l.loaded(i) {
		allowed = l.terms.Implies(l.loaded(parent), allowed)
	} else if l.mode != itemized {
		return allowed // a parent that is on is loaded, and node i with it
	}
	l.origin = l.nodeOrigin(i, "parent", l.model.Nodes[parent].Name)
	l.origin.Role = logic.RoleParent
	return l.terms.And(l.loaded(i), l.define(allowed, logic.False))
}

// constrainNode mirrors check.
func (l *lowerer) constrainNode(i int) {
	t, n := l.terms, l.model.Nodes[i]
	if n.Default != nil && l.Semantics == ECos && l.canFail(l.expr(n.Default)) {
		l.origin = n.Default.Origin(i, "default_value")
		l.constrain(t.And(l.loaded(i), l.failure(l.expr(n.Default))).Not())
	} else if n.Default != nil && l.mode == itemized && len(cdl.Names(n.Default.Exprs)) > 0 {
		l.origin = n.Default.Origin(i, "default_value") // it rules nothing out, but refers to names
		l.constrain(logic.True)
	}
	if n.LegalValues != nil && n.Flavor.HasData() && !l.nodes[i].isListed { // equation 15
		l.origin = n.LegalValues.Origin(i)
		member, fails := l.lowerList(l.value(i).data, n.LegalValues)
		legal := t.And(member, fails.Not())
		if l.Semantics == ECos {
			legal = t.Implies(l.on(i), legal)
		}
		l.constrain(legal)
	}
	if l.Semantics == ECos {
		for _, p := range n.Requires {
			l.origin = p.Origin(i, "requires")
			met := l.satisfied(p)
			l.constrain(t.Implies(l.on(i), met))
			l.preferToMeet(i, met)
		}
	}
}

// satisfied returns where a goal has a value and is met.
func (l *lowerer) satisfied(p *cdl.Property) logic.Bool {
	met, fails := l.lowerGoal(p)
	return l.terms.And(met, fails.Not())
}
