package logic

// A Substitution rebuilds terms with their variables replaced. It remembers what
// it has built, so it asks about each variable once.
type Substitution struct {
	From, Into *Terms // they may be the same
	// Bool and Int give the replacement for a variable, as a term of Into.
	Bool func(variable Bool) Bool
	Int  func(variable Int) Int
	// Limit, unless it is 0, stops the work once Into has more terms. What Apply returns
	// from then on means nothing.
	Limit int

	bools map[Term]Bool
	ints  map[Int]Int
	fixed []truth // by Term; see Fix
}

// A truth is that of a term, as far as it is known.
type truth int8

const (
	isFalse truth = iota - 1
	isOpen
	isTrue
)

// Fix replaces some variables, each of which may be negated, so that they hold. Apply then
// does not ask about variables that only matter otherwise. Call it first, and only once.
func (s *Substitution) Fix(variables []Bool) {
	s.fixed = make([]truth, s.From.Len())
	for _, b := range variables {
		s.fixed[b.Term()] = isTrue
		if b.Negated() {
			s.fixed[b.Term()] = isFalse
		}
	}
	for x := range Term(s.From.Len()) {
		if s.From.Op(x) == OpAnd {
			least := isTrue
			for _, b := range s.From.Bools(x) {
				least = min(least, s.truthOf(b))
			}
			s.fixed[x] = least
		}
	}
}

func (s *Substitution) truthOf(b Bool) truth {
	switch {
	case int(b.Term()) >= len(s.fixed):
		return isOpen
	case b.Negated():
		return -s.fixed[b.Term()]
	}
	return s.fixed[b.Term()]
}

// Apply returns b with its variables replaced.
func (s *Substitution) Apply(b Bool) Bool {
	if known := s.truthOf(b); known != isOpen {
		return True.Is(known == isTrue)
	}
	if s.bools == nil {
		s.bools, s.ints = make(map[Term]Bool, 50), map[Int]Int{}
		s.bools[False.Term()] = False
	}
	x := b.Term()
	built, ok := s.bools[x]
	if !ok && !s.isOverLimit() {
		built = s.buildBool(x)
		s.bools[x] = built
	}
	return built.Is(!b.Negated())
}

func (s *Substitution) isOverLimit() bool { return s.Limit > 0 && s.Into.Len() > s.Limit }

func (s *Substitution) buildBool(x Term) Bool {
	ints, bools := s.intOperands(x), make([]Bool, 0, 8)
	for _, operand := range s.From.Bools(x) {
		bools = append(bools, s.Apply(operand))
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
		operands[i] = s.applyInt(n)
	}
	return operands
}

func (s *Substitution) applyInt(n Int) Int {
	built, ok := s.ints[n]
	if !ok && !s.isOverLimit() {
		built = s.buildInt(n)
		s.ints[n] = built
	}
	return built
}

func (s *Substitution) buildInt(n Int) Int {
	if x := n.Term(); s.From.Op(x) == OpSelect {
		switch s.truthOf(s.From.Condition(x)) {
		case isTrue:
			return s.applyInt(s.From.Ints(x)[0])
		case isFalse:
			return s.applyInt(s.From.Ints(x)[1])
		}
	}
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
