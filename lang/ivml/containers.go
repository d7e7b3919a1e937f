package ivml

import (
	"cmp"
	"slices"
)

// newContainer drops the duplicates of a set.
func (m *machine) newContainer(set bool, items []value) *container {
	if m.spend(len(items)); len(items) > maxElements {
		m.exceed(maxElements, "elements in a container")
	}
	if !set || len(items) < 2 {
		return &container{set, items}
	}
	seen, distinct := map[string]bool{}, make([]value, 0, len(items))
	for _, item := range items {
		if key := m.key(item); !seen[key] {
			seen[key], distinct = true, append(distinct, item)
		}
	}
	return &container{true, distinct}
}

func (m *machine) indexOf(c *container, v value) int {
	m.spend(len(c.items))
	return slices.IndexFunc(c.items, func(item value) bool { return m.equal(item, v) })
}

func (m *machine) includesAll(c, part *container) bool {
	return !slices.ContainsFunc(part.items, func(item value) bool { return m.indexOf(c, item) < 0 })
}

func (m *machine) filter(c *container, keep func(value) bool) *container {
	m.spend(len(c.items))
	return &container{c.set, slices.DeleteFunc(slices.Clone(c.items), func(item value) bool { return !keep(item) })}
}

func (m *machine) flatten(into []value, v value) []value {
	c, ok := v.(*container)
	if m.spend(1); len(into) > maxElements {
		m.exceed(maxElements, "elements in a container")
	} else if !ok {
		return append(into, v)
	}
	for _, item := range c.items {
		into = m.flatten(into, item)
	}
	return into
}

func (c *container) at(i value) value {
	if i, ok := i.(integer); ok && 0 <= i && i < integer(len(c.items)) {
		return c.items[i]
	}
	return nil
}

func (m *machine) applyToContainer(name string, c *container, args []value) value {
	if len(args) == 0 {
		return m.summarize(name, c)
	}
	switch arg := args[0]; name {
	case "at":
		return c.at(arg)
	case "includes", "excludes":
		return boolean((m.indexOf(c, arg) >= 0) == (name == "includes"))
	case "indexOf":
		return integer(m.indexOf(c, arg))
	case "count":
		return integer(len(m.filter(c, func(item value) bool { return m.equal(item, arg) }).items))
	case "excluding":
		return m.filter(c, func(item value) bool { return !m.equal(item, arg) })
	case "including", "append":
		return m.newContainer(c.set, slices.Concat(c.items, args))
	case "prepend":
		return m.newContainer(c.set, slices.Concat(args, c.items))
	case "insertAt":
		if i, ok := arg.(integer); ok && 0 <= i && i <= integer(len(c.items)) {
			return m.newContainer(c.set, slices.Concat(c.items[:i], args[1:], c.items[i:]))
		}
		return nil
	case "subSequence":
		first, _ := arg.(integer)
		last, _ := args[1].(integer)
		end := max(0, min(last, integer(len(c.items)-1))+1)
		return &container{c.set, c.items[min(max(first, 0), end):end]}
	}
	switch arg := args[0].(type) {
	case *dataType:
		return m.filter(c, func(item value) bool { return m.hasType(item, arg, name == "selectByType") != (name == "typeReject") })
	case *container:
		return m.combine(name, c, arg)
	}
	return nil
}

func (m *machine) combine(name string, a, b *container) value {
	those := func(of, in *container, present bool) *container {
		return m.filter(of, func(item value) bool { return (m.indexOf(in, item) >= 0) == present })
	}
	switch name {
	case "includesAll":
		return boolean(m.includesAll(a, b))
	case "excludesAll", "overlaps":
		return boolean((len(those(a, b, true).items) > 0) == (name == "overlaps"))
	case "union":
		return m.newContainer(a.set, slices.Concat(a.items, b.items))
	case "intersection", "-":
		return those(a, b, name != "-")
	case "symmetricDifference":
		return m.newContainer(a.set, slices.Concat(those(a, b, false).items, those(b, a, false).items))
	case "isSubsequenceOf":
		rest := a.items
		for _, item := range b.items {
			if len(rest) > 0 && m.equal(rest[0], item) {
				rest = rest[1:]
			}
		}
		return boolean(len(rest) == 0)
	}
	return nil
}

func (m *machine) summarize(name string, c *container) value {
	size := integer(len(c.items))
	fold := func(operation string, v value) value {
		for _, item := range c.items {
			if item = m.deref(item); v == nil || item == nil {
				return nil
			}
			m.spend(1)
			v = m.apply(operation, []value{v, item})
		}
		return v
	}
	switch name {
	case "size":
		return size
	case "isEmpty", "notEmpty":
		return boolean((size == 0) == (name == "isEmpty"))
	case "first":
		return c.at(integer(0))
	case "last":
		return c.at(size - 1)
	case "sum":
		return fold("+", integer(0))
	case "product":
		return fold("*", integer(1))
	case "avg":
		return arithmetic("/", fold("+", integer(0)), size)
	case "min", "max":
		return fold(name, m.deref(c.at(integer(0))))
	case "hasDuplicates":
		return boolean(len(m.newContainer(true, c.items).items) < len(c.items))
	case "flatten":
		return m.newContainer(c.set, m.flatten(nil, c))
	case "toSet", "asSet", "toSequence", "asSequence":
		return m.newContainer(name == "toSet" || name == "asSet", c.items)
	case "reverse":
		items := slices.Clone(c.items)
		slices.Reverse(items)
		return m.newContainer(c.set, items)
	}
	return nil
}

// An iterator describes an operation that applies an expression to each element.
type iterator struct {
	tests  bool // the expression is a Boolean
	yields yield
}

type yield uint8

const (
	yieldsBoolean yield = iota
	yieldsElement
	yieldsSame
	yieldsFlat
	yieldsNested
	yieldsResult
)

var iterators = map[string]iterator{
	"forAll": {tests: true}, "exists": {tests: true}, "one": {tests: true}, "isUnique": {}, "isAcyclic": {},
	"any": {true, yieldsElement}, "min": {false, yieldsElement}, "max": {false, yieldsElement},
	"select": {true, yieldsSame}, "reject": {true, yieldsSame}, "sortedBy": {false, yieldsSame},
	"collect": {false, yieldsFlat}, "closure": {false, yieldsFlat}, "collectNested": {false, yieldsNested},
	"iterate": {false, yieldsResult}, "apply": {false, yieldsResult},
}

func (m *machine) iterate(e *expr, f frame) value {
	operand := m.eval(e.args[0], f)
	over, ok := m.deref(operand).(*container)
	if operand == nil || isNull(operand) || !ok && e.args[0].typ.plain().isContainer() {
		return nil
	} else if !ok {
		over = &container{true, []value{operand}}
	}
	if e.name == "closure" || e.name == "isAcyclic" {
		return m.closure(e, f, over)
	}
	var ranging []*variable
	for _, v := range e.locals {
		if e.ranges(v) {
			ranging = append(ranging, v)
		} else {
			f = f.bind(v, m.initial(v, f))
		}
	}
	var items, results []value
	var visit func(f frame, rest []*variable)
	visit = func(f frame, rest []*variable) {
		for _, item := range over.items {
			if m.spend(1); rest[0].written != nil && rest[0].typ.plain().kind == kindCompound && !m.isKindOf(item, rest[0].typ) {
				continue // an iterator of a refined type sees only such elements
			}
			inner := f.bind(rest[0], item)
			switch {
			case len(rest) > 1:
				visit(inner, rest[1:])
				continue
			case len(items) > maxElements:
				m.exceed(maxElements, "elements in a container")
			case iterators[e.name].tests:
				results = append(results, m.operand(e.args[1], inner))
			default:
				results = append(results, m.eval(e.args[1], inner))
			}
			items = append(items, item)
		}
	}
	if visit(f, ranging); e.result != nil {
		return f.local(e.result).value
	}
	return m.gather(e.name, over.set, items, results)
}

// gather makes the value of an iteration from the result for each element.
func (m *machine) gather(name string, set bool, items, results []value) value {
	where := func(wanted value) (found []value) {
		for i, result := range results {
			if result == wanted {
				found = append(found, items[i])
			}
		}
		return found
	}
	defined := slices.DeleteFunc(slices.Clone(results), func(v value) bool { return v == nil })
	switch name {
	case "forAll", "exists":
		decisive := boolean(name == "exists")
		if where(decisive) != nil {
			return decisive
		} else if len(defined) == len(results) {
			return !decisive
		}
	case "one":
		if n := len(where(yes)); n > 1 || len(defined) == len(results) {
			return boolean(n == 1)
		}
	case "any":
		return (&container{items: where(yes)}).at(integer(0))
	case "select", "reject":
		return &container{set, where(boolean(name == "select"))}
	case "isUnique":
		return boolean(len(m.newContainer(true, defined).items) == len(defined))
	case "collect", "collectNested":
		if len(defined) < len(results) {
			return nil
		} else if name == "collect" {
			results = m.flatten(nil, &container{items: results})
		}
		return m.newContainer(set, results)
	case "sortedBy", "min", "max":
		if len(defined) < len(results) {
			return nil
		}
		order := make([]int, len(items))
		for i := range order {
			order[i] = i
		}
		slices.SortStableFunc(order, func(i, j int) int {
			if name == "max" {
				i, j = j, i
			}
			if order, ok := compare(m.deref(results[i]), m.deref(results[j])); ok {
				return order
			}
			return cmp.Compare(show(results[i]), show(results[j]))
		})
		sorted := &container{set: set}
		for _, i := range order {
			sorted.items = append(sorted.items, items[i])
		}
		if name == "sortedBy" {
			return sorted
		}
		return sorted.at(integer(0))
	}
	return nil
}

// closure goes depth first from the elements, which are part of the result.
func (m *machine) closure(e *expr, f frame, from *container) value {
	state, cyclic := map[string]progress{}, false
	var reached []value
	var visit func(item value, depth int)
	visit = func(item value, depth int) {
		if item == nil || isNull(item) {
			return
		}
		key := m.key(referenceTo(item))
		if cyclic = cyclic || state[key] == underWay; state[key] != 0 {
			return
		} else if depth > maxDepth {
			m.exceed(maxDepth, "steps in a path")
		}
		state[key], reached = underWay, append(reached, item)
		for _, next := range m.flatten(nil, m.eval(e.args[1], f.bind(e.locals[0], item))) {
			visit(next, depth+1)
		}
		state[key] = finished
	}
	for _, item := range m.flatten(nil, from) {
		visit(item, 0)
	}
	if e.name == "isAcyclic" {
		return boolean(!cyclic)
	}
	return &container{true, reached}
}
