package semantics

import (
	"strings"

	"cdltool/cdl"
)

// A readSet says which names some expressions can see the data of. The lowering leaves
// out what none can see.
type readSet struct {
	names   map[string]bool
	anyName bool            // through the operator *
	getData map[string]bool // names whose data get_data can see while they are off
}

func readsOf(nodes []*cdl.Node, assumptions []*cdl.Property) *readSet {
	r := &readSet{names: make(map[string]bool, len(nodes)/2), getData: map[string]bool{}}
	var exprs []*cdl.Expr
	for _, n := range nodes {
		exprs = appendExprs(exprs[:0], n)
		r.add(exprs)
	}
	for _, p := range assumptions {
		r.add(p.Exprs)
	}
	return r
}

func (r *readSet) add(exprs []*cdl.Expr) {
	for _, x := range exprs {
		if x.Name != "" {
			name, _, _ := strings.Cut(x.Name, "@") // as in NAME@PACKAGE
			r.names[name] = true
			if x.Op == cdl.OpGetData {
				r.getData[name] = true
			}
		}
		r.anyName = r.anyName || x.Op == cdl.OpIndirect
		r.add(x.Args)
	}
}

func (r *readSet) has(name string) bool { return r.anyName || r.names[name] }

// appendExprs appends the expressions of all of n's properties.
func appendExprs(exprs []*cdl.Expr, n *cdl.Node) []*cdl.Expr {
	for _, p := range n.Properties() {
		exprs = append(exprs, p.Exprs...)
	}
	if n.LegalValues != nil {
		exprs = append(exprs, n.LegalValues.Exprs()...)
	}
	return exprs
}
