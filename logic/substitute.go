package logic

// A Substitution rebuilds terms with their variables replaced.
type Substitution struct {
	From, Into *Terms // they may be the same
	// Bool and Int give the replacement for a variable, as a term of Into.
	Bool func(variable Bool) Bool
	Int  func(variable Int) Int
}

// Apply returns b with its variables replaced.
func (s Substitution) Apply(b Bool) Bool {
	from, into := s.From, s.Into
	bools, ints := make([]Bool, from.Len()), make([]Int, from.Len())
	newBool := func(b Bool) Bool { return bools[b.Term()].Is(!b.Negated()) }
	var bs []Bool
	var ns []Int
	from.Walk(b.Term(), make([]bool, from.Len()), func(x Term) {
		bs, ns = bs[:0], ns[:0]
		for _, operand := range from.Bools(x) {
			bs = append(bs, newBool(operand))
		}
		for _, operand := range from.Ints(x) {
			ns = append(ns, ints[operand])
		}
		switch op := from.Op(x); op {
		case OpConst:
			ints[x] = into.Const(from.Bounds(x.Int()).Min)
		case OpIntVar:
			ints[x] = s.Int(x.Int())
		case OpSelect:
			ints[x] = into.Select(newBool(from.Condition(x)), ns[0], ns[1])
		case OpSum:
			ints[x] = into.Sum(ns...)
		case OpBoolVar:
			bools[x] = s.Bool(x.Bool())
		case OpAnd:
			bools[x] = into.And(bs...)
		case OpIff:
			bools[x] = into.Iff(bs[0], bs[1])
		case OpAtMost:
			bools[x] = into.AtMost(ns[0], ns[1])
		case OpEqual:
			bools[x] = into.Equal(ns[0], ns[1])
		default:
			ints[x] = into.Binary(op, ns[0], ns[1])
		}
	})
	return newBool(b)
}
