// Package clausal turns logic terms into clauses, and solves them with the
// built-in SAT solver.
//
// Boolean terms get a variable each, defined in both directions (Tseitin). A
// comparison of integers is first rewritten to a Boolean term over ordered
// atoms "x <= c" (threshold.go, linear.go): the order encoding of Tamura et al.,
// "Compiling Finite Linear CSP into SAT" (2009). There x is an integer variable,
// or an arithmetic term that could not be taken apart. Such a term is bit-blasted
// if that is small (bits.go), and is otherwise loose: its atoms are related to
// each other but not to its operands, until lemmas do that (solver.go).
//
// Every variable stands for a term, and every clause that is not an assertion
// is true whatever the values are. That is why the clauses are sound.
package clausal

import (
	"math"
	"slices"

	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// A Sink takes clauses. It must not keep the slice.
type Sink interface{ AddClause(...sat.Lit) }

// The literals of the constants, which never reach a Sink.
const (
	litTrue  sat.Lit = math.MaxInt32
	litFalse         = -litTrue
)

func isConstant(lit sat.Lit) bool { return lit == litTrue || lit == litFalse }

// An Encoder writes the clauses for terms as they are first needed.
type Encoder struct {
	terms    *logic.Terms
	sink     Sink
	lits     []sat.Lit    // by Term; 0 if not encoded yet
	meanings []logic.Bool // by variable - 1
	reserved map[logic.Term]sat.Lit
	stack    []sat.Lit // the clauses being built, innermost last
	short    [3]sat.Lit

	unknowns   []*unknown
	unknownOf  map[logic.Int]*unknown
	rewrites   map[logic.Term]logic.Bool // of comparisons, to ordered atoms
	thresholds map[threshold]logic.Bool
	pushes     map[logic.Int]int // how many thresholds each term has had
	values     solve.ValueSets
	forms      map[logic.Int]linearForm
	bitsOf     map[logic.Int]word

	// onInput hears of each variable that no gate defines.
	onInput func(lit sat.Lit, meaning logic.Bool)
}

// NewEncoder returns an Encoder whose variables 1, 2, ... stand for first.
func NewEncoder(terms *logic.Terms, sink Sink, first ...logic.Bool) *Encoder {
	e := &Encoder{
		terms: terms, sink: sink,
		meanings:   slices.Clone(first),
		reserved:   make(map[logic.Term]sat.Lit, len(first)),
		unknownOf:  map[logic.Int]*unknown{},
		rewrites:   map[logic.Term]logic.Bool{},
		thresholds: map[threshold]logic.Bool{},
		pushes:     map[logic.Int]int{},
		values:     solve.ValueSets{Terms: terms, MaxRange: maxEnumerated, MaxSize: maxValueSet},
		forms:      map[logic.Int]linearForm{},
		bitsOf:     map[logic.Int]word{},
		onInput:    func(sat.Lit, logic.Bool) {},
	}
	for i, b := range first {
		if _, taken := e.reserved[b.Term()]; !taken {
			e.reserved[b.Term()] = signed(sat.Lit(i+1), b)
		}
	}
	for i, b := range first {
		e.equate(sat.Lit(i+1), e.lit(b))
	}
	return e
}

// Meanings returns the term that each variable stands for, from variable 1.
func (e *Encoder) Meanings() []logic.Bool { return e.meanings }

// Define gives b a literal, unless it is a constant.
func (e *Encoder) Define(b logic.Bool) { e.lit(b) }

// Literal returns the literal that b has been given, or 0.
func (e *Encoder) Literal(b logic.Bool) sat.Lit {
	if lit := e.encoded(b.Term()); !isConstant(lit) {
		return signed(lit, b)
	}
	return 0
}

// Assert writes clauses that make b hold.
func (e *Encoder) Assert(b logic.Bool) {
	// Most of a large formula is clauses of two variables, which need none of the work below.
	if operands := e.terms.Bools(b.Term()); b.Negated() && len(operands) == 2 && e.isOpen(b) {
		if x, y := operands[0], operands[1]; !e.isOpen(x) && !e.isOpen(y) {
			e.addShort(-e.lit(x), -e.lit(y), litFalse)
			return
		}
	}
	e.assertUnless(b, len(e.stack))
}

// assertUnless writes clauses for "b, or one of the literals on the stack from
// base up". It opens up terms that have no variable yet, so that a constraint
// in clause form needs none.
func (e *Encoder) assertUnless(b logic.Bool, base int) {
	top := len(e.stack)
	defer func() { e.stack = e.stack[:top] }()
	if !e.isOpen(b) {
		lit := e.lit(b) // on its own line, since it may move the stack
		e.stack = append(e.stack, lit)
		e.add(e.stack[base:]...)
		return
	}
	operands := e.terms.Bools(b.Term())
	if !b.Negated() {
		for _, operand := range operands {
			e.assertPart(operand, base)
		}
		return
	}
	// One disjunct of a short clause can be multiplied out at no loss.
	last := logic.False
	for _, operand := range operands {
		if last == logic.False && top-base+len(operands) <= 3 && e.isOpen(operand) {
			last = operand.Not()
		} else {
			lit := e.lit(operand.Not())
			e.stack = append(e.stack, lit)
		}
	}
	e.assertPart(last, base)
}

// assertPart opens up a shared term only once: it would take exponential time
// to walk every path to it.
func (e *Encoder) assertPart(b logic.Bool, base int) {
	e.assertUnless(b, base)
	if e.isOpen(b) {
		e.lits[b.Term()] = opened
	}
}

// opened marks a term that has been multiplied out, and has no literal yet.
const opened sat.Lit = math.MinInt32

func (e *Encoder) isOpen(b logic.Bool) bool {
	return e.terms.Op(b.Term()) == logic.OpAnd && e.slot(b.Term()) == 0
}

func (e *Encoder) slot(x logic.Term) sat.Lit {
	if int(x) >= len(e.lits) {
		e.lits = append(e.lits, make([]sat.Lit, e.terms.Len()*3/2-len(e.lits))...) // encoding adds terms
	}
	return e.lits[x]
}

// encoded returns the literal of x, or 0 if it has none yet.
func (e *Encoder) encoded(x logic.Term) sat.Lit {
	if lit := e.slot(x); lit != opened {
		return lit
	}
	return 0
}

// lit returns the literal for b, which can be litTrue or litFalse.
func (e *Encoder) lit(b logic.Bool) sat.Lit {
	x := b.Term()
	lit := e.encoded(x)
	if lit == 0 {
		lit = e.define(x)
		e.lits[x] = lit
	}
	return signed(lit, b)
}

func signed(lit sat.Lit, b logic.Bool) sat.Lit {
	if b.Negated() {
		return -lit
	}
	return lit
}

func (e *Encoder) define(x logic.Term) sat.Lit {
	switch e.terms.Op(x) {
	case logic.OpConst:
		return litFalse
	case logic.OpBoolVar:
		lit := e.newVariable(x)
		e.onInput(lit, x.Bool())
		return lit
	case logic.OpAnd:
		return e.defineAnd(x)
	case logic.OpIff:
		return e.defineIff(x)
	}
	if rewritten := e.comparison(x); rewritten != x.Bool() {
		e.rewrites[x] = rewritten
		return e.lit(rewritten)
	}
	return e.defineAtom(x)
}

func (e *Encoder) newVariable(x logic.Term) sat.Lit {
	if lit, ok := e.reserved[x]; ok {
		return lit
	}
	e.meanings = append(e.meanings, x.Bool())
	return sat.Lit(len(e.meanings))
}

func (e *Encoder) defineAnd(x logic.Term) sat.Lit {
	base := len(e.stack)
	defer func() { e.stack = e.stack[:base] }()
	for _, operand := range e.terms.Bools(x) {
		switch lit := e.lit(operand); lit {
		case litFalse:
			return litFalse
		case litTrue:
		default:
			e.stack = append(e.stack, -lit)
		}
	}
	switch len(e.stack) - base {
	case 0:
		return litTrue
	case 1:
		return -e.stack[base]
	}
	gate := e.newVariable(x)
	for _, negated := range e.stack[base:] {
		e.addShort(-gate, -negated, litFalse)
	}
	e.stack = append(e.stack, gate)
	e.add(e.stack[base:]...)
	return gate
}

func (e *Encoder) defineIff(x logic.Term) sat.Lit {
	operands := e.terms.Bools(x)
	a, b := e.lit(operands[0]), e.lit(operands[1])
	switch {
	case isConstant(a):
		return b * (a / litTrue) // the quotient is 1 or -1
	case isConstant(b):
		return a * (b / litTrue)
	}
	gate := e.newVariable(x)
	e.addShort(-gate, -a, b)
	e.addShort(-gate, a, -b)
	e.addShort(gate, a, b)
	e.addShort(gate, -a, -b)
	return gate
}

func (e *Encoder) equate(a, b sat.Lit) {
	if a != b {
		e.addShort(-a, b, litFalse)
		e.addShort(a, -b, litFalse)
	}
}

// addShort is add for up to three literals, without an allocation.
func (e *Encoder) addShort(a, b, c sat.Lit) {
	e.short = [3]sat.Lit{a, b, c}
	e.add(e.short[:]...)
}

// add writes a clause without its constants.
func (e *Encoder) add(clause ...sat.Lit) {
	base := len(e.stack)
	defer func() { e.stack = e.stack[:base] }()
	for _, lit := range clause {
		switch lit {
		case litTrue:
			return
		case litFalse:
		default:
			e.stack = append(e.stack, lit)
		}
	}
	e.sink.AddClause(e.stack[base:]...)
}
