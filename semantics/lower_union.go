package semantics

// The lowering of a name that several packages define. A reference means the
// definition that is loaded, and the model lets at most one be.

import (
	"slices"

	"cdltool/cdl"
	"cdltool/logic"
)

// meanings returns the nodes that a name can stand for in the current statement.
func (l *lowerer) meanings(name string) []int {
	if l.model.IsUnion() {
		if nodes := l.model.Meanings(name, l.packageOf(l.origin)); len(nodes) > 0 {
			return nodes
		}
	}
	if i, ok := l.lookup(name); ok {
		return []int{i}
	}
	return nil
}

// packageOf returns the package whose script makes a statement, or "".
func (l *lowerer) packageOf(origin logic.Origin) string {
	if origin.Feature == logic.NoFeature {
		return ""
	}
	return l.model.Nodes[origin.Feature].Package
}

// anyMeaning returns where the node that a name stands for passes a test, which has
// to be false for a node that is not loaded.
func (l *lowerer) anyMeaning(name string, test func(i int) logic.Bool) logic.Bool {
	nodes := l.meanings(name)
	if len(nodes) == 1 {
		return test(nodes[0])
	}
	var passes []logic.Bool
	for _, i := range nodes {
		passes = append(passes, test(i))
	}
	return l.terms.Or(passes...)
}

// valueOfMeaning returns the value of the node that a name stands for, or 0 if none is
// loaded. The function value has to give 0 for a node that is not loaded.
func (l *lowerer) valueOfMeaning(name string, value func(i int) symbolic) symbolic {
	nodes := l.meanings(name)
	if len(nodes) == 1 {
		return value(nodes[0])
	}
	var v symbolic
	for _, i := range nodes {
		l.include(&v, l.loaded(i), value(i))
	}
	l.include(&v, l.anyMeaning(name, l.loaded).Not(), zero)
	return l.compact(v)
}

// allowedByAdopters is allowedByParent for a node with several possible parents.
func (l *lowerer) allowedByAdopters(i int, adopters []cdl.Adopter) logic.Bool {
	t := l.terms
	l.origin = l.nodeOrigin(i, "parent", l.model.Nodes[i].Parent)
	l.origin.Role = logic.RoleParent
	var allowed []logic.Bool
	for _, a := range adopters {
		present := l.loaded(a.Node)
		if a.MayRefuse {
			const reason = "a parent that libcdl may refuse, depending on the order of loading"
			allowed = append(allowed, t.Implies(present, l.either(reason, present)))
		} else {
			allowed = append(allowed, t.Implies(present, l.on(a.Node)))
		}
	}
	return t.And(l.loaded(i), l.define(t.And(allowed...), logic.False))
}

// labels returns the features that a name can stand for in a package, or else the name.
func (l *lowerer) labels(name, pkg string) (labels []string) {
	for _, i := range l.model.Meanings(name, pkg) {
		labels = append(labels, l.model.Label(i))
	}
	if labels == nil {
		return []string{name}
	}
	return labels
}

// fillAbsent gives the nodes of each absent package of a union the state that they
// would have once it was loaded: with its target, or else beside the starting packages.
func fillAbsent(nodes []NodeState, c *cdl.Configuration, s Semantics) {
	first := map[*cdl.Script]int{} // the index of its first node
	byName := map[string]*cdl.Script{}
	var present, absent []*cdl.Script
	count := 0
	for _, script := range c.Model.Scripts {
		first[script], byName[script.Name] = count, script
		count += len(script.Nodes)
		if c.Absent[script.Name] {
			absent = append(absent, script)
		} else {
			present = append(present, script)
		}
	}
	filled := map[*cdl.Script]bool{}
	fill := func(scripts []*cdl.Script) {
		scripts = withoutClashes(scripts, c.Model.Clashes())
		m, _ := cdl.NewModel(scripts...) // nothing clashes, and the union has the same tree
		if m == nil {
			return
		}
		in := newInput(&cdl.Configuration{Model: m, Values: c.Values}, s)
		in.risk = loadingRisk{} // these are only hints
		states := in.evaluate().nodes
		for _, script := range scripts {
			if c.Absent[script.Name] && !filled[script] {
				copy(nodes[first[script]:], states[:len(script.Nodes)])
				filled[script] = true
			}
			states = states[len(script.Nodes):]
		}
	}
	for _, target := range c.Targets {
		var scripts []*cdl.Script
		for _, pkg := range target.Packages {
			scripts = append(scripts, byName[pkg])
		}
		fill(scripts)
	}
	for range absent { // each round takes at least the first of those that are left
		absent = slices.DeleteFunc(absent, func(script *cdl.Script) bool { return filled[script] })
		if len(absent) == 0 {
			break
		}
		fill(slices.Concat(absent[:1], present, absent[1:]))
	}
}

// withoutClashes leaves out each script that clashes with one that it has kept.
func withoutClashes(scripts []*cdl.Script, clashes []cdl.Clash) (kept []*cdl.Script) {
	excluded := map[string]bool{}
	for _, script := range scripts {
		if excluded[script.Name] {
			continue
		}
		kept = append(kept, script)
		for _, clash := range clashes {
			if slices.Contains(clash.Packages, script.Name) {
				for _, pkg := range clash.Packages {
					excluded[pkg] = true
				}
			}
		}
	}
	return kept
}
