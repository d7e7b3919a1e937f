package lint

import (
	"slices"

	"cdltool/cdl"
	"cdltool/internal/output"
	"cdltool/source"
)

// checkNames looks at what the names in a script stand for. An undefined name is
// reported once for a script.
func (l *linter) checkNames(script *cdl.Script) {
	type use struct {
		node     *cdl.Node
		keyword  string
		pos      source.Pos
		optional bool
		count    int
	}
	var order []string
	uses := map[string]*use{}
	note := func(name string, u use) {
		if name == "" || l.world.defined[name] != nil {
			return
		}
		old := uses[name]
		if old == nil {
			order, old = append(order, name), &use{optional: true}
			uses[name] = old
		}
		if u.count = old.count + 1; old.node == nil || old.optional && !u.optional {
			*old = u
		}
		old.count = u.count
	}
	for _, n := range script.Nodes {
		if n.Parent != n.Enclosing {
			note(n.Parent, use{node: n, keyword: "parent", pos: n.ParentPos})
		}
		for _, ref := range n.Implements {
			note(ref.Name, use{node: n, keyword: "implements", pos: ref.Pos})
			l.checkImplements(n, ref)
		}
		for keyword, p := range statements(n) {
			for _, name := range cdl.Names(p.Exprs) {
				note(name, use{node: n, keyword: keyword, pos: p.Pos, optional: asksIfLoaded(p, name)})
			}
		}
		if n.Kind == cdl.KindInterface && !l.world.implemented[n.Name] {
			l.reportUnimplemented(n)
		}
	}
	for _, name := range order {
		u, code, nobody, tail := uses[name], UndefinedName, "no package", ""
		if l.Repository == nil {
			nobody = "none of these scripts"
		}
		if u.count > 1 {
			tail = " (the script has " + output.Count(u.count, "use") + " of it)"
		}
		nearest := l.world.suggestion(name)
		if l.world.isListed(name) {
			nobody, nearest, u.optional = "no installed package", "", true
		}
		if nearest != "" {
			tail += "; did you mean " + nearest + "?"
		} else if u.optional || l.Scope.OpenWorld {
			code = OptionalName
		}
		l.report(code, name, u.pos, "%s defines %s, in the %s of %s%s", nobody, name, u.keyword, u.node.Name, tail)
	}
}

// isListed reports whether ecos.db has a package of that name.
func (w *world) isListed(name string) bool {
	if w.repository == nil {
		return false
	}
	p, err := w.repository.Package(name)
	return err == nil && p.Name == name
}

func asksIfLoaded(p *cdl.Property, name string) bool {
	for _, x := range p.Exprs {
		for e := range x.All() {
			if e.Op == cdl.OpIsLoaded && e.Name == name {
				return true
			}
		}
	}
	return false
}

func (l *linter) checkImplements(n *cdl.Node, ref cdl.Reference) {
	nodes := l.world.defined[ref.Name]
	if nodes != nil && !slices.ContainsFunc(nodes, func(d *cdl.Node) bool { return d.Kind == cdl.KindInterface }) {
		l.report(NotAnInterface, n.Name, ref.Pos, "%s implements %s, which is a cdl_%s and no interface", n.Name, ref.Name, nodes[0].Kind)
	}
}

func (l *linter) reportUnimplemented(n *cdl.Node) {
	if needers := l.world.neededBy[n.Name]; needers != nil {
		l.report(UnimplementedInterface, n.Name, n.Pos, "nothing implements %s, which is required by %s", n.Name, someOf(needers))
	} else {
		l.report(ExtensionPoint, n.Name, n.Pos, "nothing implements %s", n.Name)
	}
}
