package semantics

// Most data is only for the C code, and no expression reads it. Where only states count,
// all that matters is whether it is true. So one true value and one false value stand for all.

import (
	"slices"

	"cdltool/cdl"
)

// unreadData returns the data of node i, if two values can stand for it.
func (l *lowerer) unreadData(i int) (symbolic, bool) {
	n, hint := l.model.Nodes[i], l.start.nodes[i].Data
	if !l.options.StatesOnly || l.mode == editable || l.reads.has(n.Name) {
		return symbolic{}, false
	}
	values := []cdl.Value{cdl.Int(1), cdl.Int(0)}
	if n.LegalValues != nil {
		if values = l.legalRepresentatives(n.LegalValues); values == nil {
			return symbolic{}, false
		}
		l.nodes[i].isListed = true
	}
	if len(values) == 1 {
		return constant(values[0]), true
	}
	isTrue := l.terms.NewBool(n.Name, "nonzero", l.isTrueValue(hint))
	return symbolic{cases: []valueCase{{when: isTrue, constant: values[0]}, {when: isTrue.Not(), constant: values[1]}}}, true
}

// legalRepresentatives returns a true and then a false value of a list, as far as it has
// them. It returns nil if it cannot tell, or if the list has to remain a statement.
func (l *lowerer) legalRepresentatives(list *cdl.List) (legal []cdl.Value) {
	if l.mode == itemized || l.Semantics != ECos {
		return nil
	}
	var constants []cdl.Value
	for _, x := range list.Exprs() {
		v, ok := l.constantOf(x)
		if !ok {
			return nil
		}
		constants = append(constants, v)
	}
	isLegal := func(v cdl.Value) bool {
		isMember, err := l.start.member(asTyped(v), list)
		return isMember && err == nil
	}
	// A range with a true value has one as a limit, and the only false value inside it is 0.
	for _, truth := range []bool{true, false} {
		switch i := slices.IndexFunc(constants, func(v cdl.Value) bool { return l.isTrueValue(v) == truth }); {
		case i >= 0 && !isLegal(constants[i]):
			return nil
		case i >= 0:
			legal = append(legal, constants[i])
		case !truth && isLegal(cdl.Int(0)):
			legal = append(legal, cdl.Int(0))
		}
	}
	return legal
}
