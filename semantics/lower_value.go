package semantics

// The lowering of a node's value: what the user can choose, or what the model
// computes.

import (
	"slices"
	"strings"

	"cdltool/cdl"
	"cdltool/logic"
)

// value mirrors know, for the value of node i. It cuts a cycle as active does.
func (l *lowerer) value(i int) nodeValue {
	n := l.nodes[i]
	switch n.progress[valuation] {
	case started:
		n.progress[valuation] = startedAndGuessed
		n.value = l.anyValue(i)
		l.hasValueCycle = true
	case notStarted:
		n.progress[valuation] = started
		restore := l.about(l.nodeOrigin(i, "flavor", l.model.Nodes[i].Flavor.String()))
		value := l.lowerValue(i)
		if n.progress[valuation] == startedAndGuessed {
			l.axiom(l.terms.And(l.terms.Iff(n.value.enabled, value.enabled), l.sameValue(n.value.data, value.data)))
		} else {
			n.value = value
		}
		restore()
		n.progress[valuation] = finished
	}
	return n.value
}

// sameValue returns where a equals b. It also holds where b has no value, which is a
// conflict of its own.
func (l *lowerer) sameValue(a, b symbolic) logic.Bool {
	var implications []logic.Bool
	for _, y := range b.cases {
		same := l.anyCase(a, func(x valueCase) logic.Bool {
			return l.terms.Or(l.same(x, y), l.terms.And(l.isNaN(x), l.isNaN(y)))
		})
		implications = append(implications, l.terms.Implies(y.when, same))
	}
	return l.terms.And(implications...)
}

// lowerValue mirrors computeValue. A free node ignores its default_value, since the
// user can override that.
func (l *lowerer) lowerValue(i int) nodeValue {
	n := l.model.Nodes[i]
	switch {
	case n.Kind == cdl.KindInterface:
		return l.interfaceValue(i)
	case n.Calculated != nil: // equation 14
		l.origin = n.Calculated.Origin(i, "calculated")
		value, fails := l.computed(i, n.Calculated)
		return l.defineValue(i, value, l.terms.And(l.loaded(i), fails))
	case !l.isFree(n):
		return l.startValue(i)
	case l.options.KeepValues && l.config.Values[n.Name].Source == cdl.SourceUser && l.wish(i) == nil:
		words := valueWords(n, l.start.nodes[i].Enabled, l.start.nodes[i].Data.Literal())
		l.origin = logic.Origin{Feature: i, Property: "user_value", Text: strings.Join(words, " "), Pos: l.config.Values[n.Name].Pos}
		return l.defineValue(i, l.startValue(i), logic.False)
	case l.isSwitched(i):
		return l.switchedValue(i)
	case l.mode == editable:
		return l.editableValue(i)
	}
	l.nodes[i].choice = l.flavoredValue(i, l.enabledChoice(i), l.dataChoice(i))
	return l.nodes[i].choice
}

// interfaceValue mirrors implementors, for equations 16 and 17.
func (l *lowerer) interfaceValue(i int) nodeValue {
	var implementors []logic.Bool
	for _, implementor := range l.countedBy(l.model, i) {
		implementors = append(implementors, l.on(implementor))
	}
	if l.mode == itemized { // only then is it a constraint that needs a text
		l.origin = l.model.InterfaceOrigin(i)
	}
	value := l.flavoredValue(i, l.terms.Or(implementors...), l.integer(l.terms.Count(implementors...)))
	return l.defineValue(i, value, logic.False)
}

func (l *lowerer) startValue(i int) nodeValue {
	return nodeValue{logic.True.Is(l.start.nodes[i].Enabled), constant(l.start.nodes[i].Data)}
}

// computed mirrors computeValue in its last steps: the value that an expression gives
// node i.
func (l *lowerer) computed(i int, p *cdl.Property) (_ nodeValue, fails logic.Bool) {
	flavor := l.model.Nodes[i].Flavor
	if !flavor.HasData() {
		enabled, fails := l.test(l.expr(p))
		return l.flavoredValue(i, enabled, symbolic{}), fails
	}
	data, enabled := l.lower(l.expr(p)), logic.True
	fails = data.fails
	if flavor.HasBool() {
		enabled = l.truth(data)
		// libcdl gives a disabled node the data 0, which only get_data can tell.
		if l.Semantics == ECos && l.reads.getData[l.model.Nodes[i].Name] {
			data = l.choose(enabled, data, zero)
		}
	}
	return l.flavoredValue(i, enabled, data), fails
}

// flavoredValue mirrors flavored, which is equation 13.
func (l *lowerer) flavoredValue(i int, enabled logic.Bool, data symbolic) nodeValue {
	flavor := l.model.Nodes[i].Flavor
	if !flavor.HasData() {
		data = zero
		if l.fixedData(flavor).Bool() {
			data = one
		}
	}
	return nodeValue{l.terms.Or(enabled, logic.True.Is(!flavor.HasBool())), data}
}

// defineValue is define for the value of node i. When itemizing, the node can have any
// value once the statement is left out.
func (l *lowerer) defineValue(i int, value nodeValue, broken logic.Bool) nodeValue {
	if l.mode != itemized {
		l.constrain(broken.Not())
		return value
	}
	obeyed := l.obeyed()
	l.constrain(broken.Not())
	return l.chooseValue(obeyed, value, l.anyValue(i))
}

func (l *lowerer) chooseValue(condition logic.Bool, then, otherwise nodeValue) nodeValue {
	return nodeValue{l.terms.If(condition, then.enabled, otherwise.enabled), l.choose(condition, then.data, otherwise.data)}
}

// anyValue returns new variables for every value that node i's kind and flavor allow.
func (l *lowerer) anyValue(i int) nodeValue {
	n, hint := l.model.Nodes[i], l.start.nodes[i].Data
	var data symbolic
	switch {
	case !n.Flavor.HasData():
	case n.Kind == cdl.KindInterface:
		count, _ := hint.Integer()
		bounds := logic.Range{Max: int64(len(l.model.Implementors(i)))}
		if l.mode == itemized { // the bound would give away what the statement says
			bounds = anyCount
		}
		data = l.integer(l.terms.NewInt(n.Name, "count", bounds, count))
	default:
		data = l.unknown(n.Name, "", hint)
	}
	return l.flavoredValue(i, l.enabledChoice(i), data)
}

func (l *lowerer) enabledChoice(i int) logic.Bool {
	if n := l.model.Nodes[i]; n.Flavor.HasBool() {
		return l.terms.NewBool(n.Name, "enabled", l.start.nodes[i].Enabled)
	}
	return logic.True
}

// dataChoice returns the data that the user can give node i. Illegal data is
// allowed while the node is off, but then only get_data can tell; so it is left
// out unless get_data looks.
func (l *lowerer) dataChoice(i int) symbolic {
	n, hint := l.model.Nodes[i], l.start.nodes[i].Data
	if !n.Flavor.HasData() {
		return symbolic{}
	}
	if data, ok := l.unreadData(i); ok {
		return data
	}
	legal, ok := l.legalChoice(n, hint)
	if !ok {
		return l.freeData(i)
	}
	switch l.mode {
	case lean:
		l.nodes[i].isListed = !slices.ContainsFunc(legal.cases, func(c valueCase) bool { return c.kind != constantCase })
	case itemized: // leaving out legal_values has to allow any data
		isIllegal := l.terms.NewBool(n.Name, "illegal", false)
		l.switches[n.LegalValues.Origin(i)] = isIllegal.Not()
		return l.choose(isIllegal, l.unknown(n.Name, "illegal_", hint), legal)
	}
	return legal
}

// legalChoice returns a value with a variable for each single legal value of n,
// and one number for its ranges. It reports false unless the list is constant.
func (l *lowerer) legalChoice(n *cdl.Node, hint cdl.Value) (symbolic, bool) {
	d, ok := l.domain(n)
	if !ok || l.Semantics == ECos && l.reads.getData[n.Name] {
		return symbolic{}, false
	}
	t := l.terms
	hasNumbers := slices.ContainsFunc(d.values, l.isNumber)
	typed := &numeral{owner: n.Name, hint: hint, isInteger: !d.hasFractions && !hasNumbers}
	listed := func(value cdl.Value, when logic.Bool) valueCase {
		if l.isNumber(value) {
			return valueCase{when: when, constant: value, numeral: typed}
		}
		return valueCase{when: when, constant: value}
	}
	var ranges symbolic
	if d.hasRange && d.hasFractions {
		ranges = l.unknownNumber(n.Name, "", d.hull, hint).spelledAs(typed)
	} else if d.hasRange {
		start, _ := l.number(hint)
		ranges = single(valueCase{kind: integerCase, integer: t.NewInt(n.Name, "value", d.hull, start.floor()), numeral: typed})
	}
	switch {
	case len(d.values) == 0:
		return ranges, true
	case len(d.values) == 1 && !d.hasRange:
		return single(listed(d.values[0], logic.True)), true
	}
	preferred := slices.IndexFunc(d.values, func(v cdl.Value) bool { return l.equal(v, hint) })
	if preferred < 0 && !d.hasRange {
		preferred = 0
	}
	v, chosen := symbolic{}, make([]logic.Bool, len(d.values))
	for j, value := range d.values {
		chosen[j] = t.NewBool(n.Name, probe{cdl.OpEqual, value}.String(), j == preferred)
		v.cases = append(v.cases, listed(value, chosen[j]))
	}
	l.axiom(t.AtMostOne(chosen...))
	l.include(&v, t.Or(chosen...).Not(), ranges) // the number applies if no single value is chosen
	if !d.hasRange {
		l.axiom(t.Or(chosen...))
	}
	return v, true
}

// A domain holds all that a constant list allows, and perhaps more.
type domain struct {
	values                 []cdl.Value
	hull                   logic.Range // of the ranges, rounded down
	hasRange, hasFractions bool
}

// domain reports false if n has no list that is constant, short and allows something.
func (l *lowerer) domain(n *cdl.Node) (d domain, ok bool) {
	if n.LegalValues == nil || len(n.LegalValues.Items) > maxListed {
		return d, false
	}
	for _, item := range n.LegalValues.Items {
		from, ok := l.constantOf(item.From)
		if !ok {
			return d, false
		}
		if item.To == nil {
			if l.listed(from, from) && !slices.Contains(d.values, l.plain(from)) { // nan is not
				d.values = append(d.values, l.plain(from))
			}
			continue
		}
		to, ok := l.constantOf(item.To)
		low, okLow := l.number(from)
		high, okHigh := l.number(to)
		if !ok || !okLow || !okHigh {
			return d, false
		}
		hull := logic.Exactly(low.floor()).Union(logic.Exactly(high.floor()))
		if d.hasRange {
			hull = hull.Union(d.hull)
		}
		d.hull, d.hasRange = hull, true
		d.hasFractions = d.hasFractions || !low.isInteger || !high.isInteger
	}
	return d, d.hasRange || len(d.values) > 0
}

// constantOf evaluates x if it depends on no node.
func (l *lowerer) constantOf(x *cdl.Expr) (cdl.Value, bool) {
	if x.Op == cdl.OpConstant {
		return x.Value, true
	}
	for e := range x.All() {
		if e.Name != "" || e.Op == cdl.OpIndirect {
			return cdl.Value{}, false
		}
	}
	v, err := l.start.eval(x)
	return v, err == nil
}
