package logic

// A Substitution rebuilds terms with their variables replaced. It remembers what
// it has built, so it asks about each variable once.
type Substitution struct {
	From, Into *Terms // they may be the same
	// Bool and Int give the replacement for a variable, as a term of Into.
	Bool func(variable Bool) Bool
	Int  func(variable Int) Int

	bools map[Term]Bool
	ints  map[Int]Int
}

// Apply returns b with its variables replaced.
func (s *Substitution) Apply(b Bool) Bool {
	if s.bools == nil {
		s.bools, s.ints = map[Term]Bool{False.Term(): False}, map[Int]Int{}
	}
	x := b.Term()
	built, ok := s.bools[x]
	if !ok {
		built = s.buildBool(x)
		s.bools[x] = built
	}
	return built.Is(!b.Negated())
}

func (s *Substitution) buildBool(x Term) Bool {
	ints, bools := s.intOperands(x), make([]Bool, len(s.From.Bools(x)))
	for i, operand := range s.From.Bools(x) {
		bools[i] = s.Apply(operand)
	}
	switch s.From.Op(x) {
	case OpBoolVar:
		return s.Bool(x.Bool())
	case OpAnd:
		return s.Into.And(bools...)
	case OpIff:
		return s.Into.Iff(bools[0], bools[1])
	case OpAtMost:
		return s.Into.AtMost(ints[0], ints[1])
	}
	return s.Into.Equal(ints[0], ints[1])
}

func (s *Substitution) intOperands(x Term) []Int {
	operands := make([]Int, len(s.From.Ints(x)))
	for i, n := range s.From.Ints(x) {
		built, ok := s.ints[n]
		if !ok {
			built = s.buildInt(n)
			s.ints[n] = built
		}
		operands[i] = built
	}
	return operands
}

func (s *Substitution) buildInt(n Int) Int {
	switch op, operands := s.From.Op(n.Term()), s.intOperands(n.Term()); op {
	case OpConst:
		return s.Into.Const(s.From.Bounds(n).Min)
	case OpIntVar:
		return s.Int(n)
	case OpSelect:
		return s.Into.Select(s.Apply(s.From.Condition(n.Term())), operands[0], operands[1])
	case OpSum:
		return s.Into.Sum(operands...)
	default:
		return s.Into.Binary(op, operands[0], operands[1])
	}
}
