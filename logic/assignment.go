package logic

// An Assignment gives each variable a value, and so every term.
type Assignment struct {
	terms   *Terms
	truths  []bool  // by Term; false for an integer
	numbers []int64 // by index into Terms.numbers

	overflows []Term // whose value is beyond 64 bits, and so is wrong
}

// Assign returns the assignment in which each variable has the value that
// choose gives it, 0 or 1 for a Bool. Variables made later have their hints.
func (t *Terms) Assign(choose func(variable Term) int64) *Assignment {
	a := &Assignment{terms: t, truths: make([]bool, 1, t.Len()), numbers: make([]int64, 1, len(t.numbers))}
	a.extend(choose)
	return a
}

// Hint returns the hint of a variable; it can serve as the argument of Assign.
func (t *Terms) Hint(variable Term) int64 { return t.variables[t.nodes[variable].first].Hint }

// Bool returns the value of b.
func (a *Assignment) Bool(b Bool) bool {
	if int(b.Term()) >= len(a.truths) {
		a.catchUp()
	}
	return a.holds(b)
}

// Int returns the value of n.
func (a *Assignment) Int(n Int) int64 {
	if int(n) >= len(a.truths) {
		a.catchUp()
	}
	return *a.number(n)
}

// All reports whether all the terms are true.
func (a *Assignment) All(terms []Bool) bool {
	for _, b := range terms {
		if !a.Bool(b) {
			return false
		}
	}
	return true
}

// holds and number are for a term that has been computed.
func (a *Assignment) holds(b Bool) bool   { return a.truths[b.Term()] != b.Negated() }
func (a *Assignment) number(n Int) *int64 { return &a.numbers[a.terms.nodes[n].number] }

// catchUp computes the terms that have been made since a was.
func (a *Assignment) catchUp() { a.extend(a.terms.Hint) }

// extend computes the terms that have no value yet. Operands are older than their
// terms, so one pass in order is enough.
func (a *Assignment) extend(choose func(Term) int64) {
	t, first := a.terms, len(a.truths)
	a.truths = withRoom(a.truths, t.Len()-first)[:t.Len()]
	a.numbers = withRoom(a.numbers, len(t.numbers)-len(a.numbers))[:len(t.numbers)]
	for i, n := range t.nodes[first:] {
		switch x := Term(first + i); {
		case n.op == OpAnd:
			a.truths[x] = a.allHold(t.bools[n.first : n.first+n.count])
		case n.op == OpBoolVar:
			a.truths[x] = choose(x) == 1
		case n.op == OpIntVar:
			a.numbers[n.number] = choose(x)
		case n.op.IsBool():
			a.truths[x] = a.compare(x)
		default:
			a.numbers[n.number] = a.computeInt(x)
		}
	}
}

func (a *Assignment) allHold(operands []Bool) bool {
	for _, b := range operands {
		if !a.holds(b) {
			return false
		}
	}
	return true
}

// compare computes an OpIff, OpAtMost or OpEqual.
func (a *Assignment) compare(x Term) bool {
	t := a.terms
	switch t.Op(x) {
	case OpIff:
		return a.holds(t.Bools(x)[0]) == a.holds(t.Bools(x)[1])
	case OpAtMost:
		return *a.number(t.Ints(x)[0]) <= *a.number(t.Ints(x)[1])
	}
	return *a.number(t.Ints(x)[0]) == *a.number(t.Ints(x)[1])
}

func (a *Assignment) computeInt(x Term) int64 {
	op, operands := a.terms.Op(x), a.terms.Ints(x)
	switch {
	case op == OpConst:
		return a.terms.Bounds(x.Int()).Min
	case op == OpSelect && a.holds(a.terms.Condition(x)):
		return *a.number(operands[0])
	case op == OpSelect:
		return *a.number(operands[1])
	}
	value := *a.number(operands[0])
	for _, n := range operands[1:] {
		value = op.Apply(value, *a.number(n))
		if Overflowed(value) && op <= OpDiv { // a remainder or a bitwise result always fits
			a.overflows = append(a.overflows, x)
		}
	}
	return value
}
