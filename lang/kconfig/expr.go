package kconfig

type operator uint8

const (
	opSymbol operator = iota
	opChoice          // the mode of a choice
	opModule          // m in a condition, which is n without modules
	opOff             // y if the operand is n, and else n
	opNot
	opAnd
	opOr
	opEqual
	opUnequal
	opLess
	opAtMost
	opGreater
	opAtLeast
)

var spellings = [...]string{
	opNot: "!", opAnd: "&&", opOr: "||",
	opEqual: "=", opUnequal: "!=", opLess: "<", opAtMost: "<=", opGreater: ">", opAtLeast: ">=",
}

// isConnective reports whether op works on the levels of its operands alone.
func (op operator) isConnective() bool { return opOff <= op && op <= opOr }

// apply computes a connective. One with a single operand takes the right one.
func (op operator) apply(left, right level) level {
	switch {
	case op == opAnd:
		return min(left, right)
	case op == opOr:
		return max(left, right)
	case op == opNot:
		return yes - right
	case right == no:
		return yes
	}
	return no
}

// holds tells from the order of two values whether a comparison is true.
func (op operator) holds(order int) bool {
	switch op {
	case opEqual:
		return order == 0
	case opUnequal:
		return order != 0
	case opLess:
		return order < 0
	case opAtMost:
		return order <= 0
	case opGreater:
		return order > 0
	}
	return order >= 0
}

// An expr is an expression. A nil *expr is y. Entries share their dependencies,
// so results are remembered by id.
type expr struct {
	op          operator
	taint       taint // of the probes in it
	id          int32
	left, right *expr
	symbol      *Symbol
	choice      *choice
}

func (m *Model) newExpr(e expr) *expr {
	e.id = int32(m.exprs)
	e.taint |= e.left.taints() | e.right.taints()
	m.exprs++
	return m.exprSlab.add(e)
}

// A slab allocates many small values at once.
type slab[T any] []T

func (s *slab[T]) add(v T) *T {
	if len(*s) == cap(*s) {
		*s = make([]T, 0, min(2*cap(*s)+8, 1024))
	}
	*s = append(*s, v)
	return &(*s)[len(*s)-1]
}

func (m *Model) and(a, b *expr) *expr {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return m.newExpr(expr{op: opAnd, left: a, right: b})
}

// highest returns the "or" of some expressions. It is a balanced tree, so that a change in one of them
// has little to compute again.
func (m *Model) highest(operands []*expr) *expr {
	switch len(operands) {
	case 0:
		return m.no
	case 1:
		return operands[0]
	}
	half := len(operands) / 2
	return m.newExpr(expr{op: opOr, left: m.highest(operands[:half]), right: m.highest(operands[half:])})
}

func (e *expr) taints() taint {
	if e == nil {
		return 0
	}
	return e.taint
}

// walk visits e and all below it, in the order of the text.
func (e *expr) walk(visit func(*expr)) {
	if e != nil {
		e.left.walk(visit)
		visit(e)
		e.right.walk(visit)
	}
}
