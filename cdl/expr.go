package cdl

import (
	"iter"
	"slices"
	"strconv"
	"strings"
)

// An Expr is an expression (equation 1).
type Expr struct {
	Op    Op
	Value Value   // of an OpConstant
	Name  string  // of an OpReference, and of the functions that take a name
	Args  []*Expr // operands
}

// An Op is an operator or a function.
type Op uint8

// The operators and functions. "?X" is read as is_active(X).
const (
	OpConstant Op = iota
	OpReference

	OpNot
	OpBitNot
	OpNegate
	OpPlus
	OpIndirect

	OpMultiply
	OpDivide
	OpRemainder
	OpAdd
	OpSubtract
	OpConcat
	OpShiftLeft
	OpShiftRight
	OpLess
	OpLessEqual
	OpGreater
	OpGreaterEqual
	OpEqual
	OpNotEqual
	OpBitAnd
	OpBitXor
	OpBitOr
	OpAnd
	OpOr
	OpXor
	OpEqv
	OpImplies

	OpConditional

	OpGetData
	OpIsActive
	OpIsEnabled
	OpIsLoaded
	OpIsSubstr
	OpIsXSubstr
	OpVersionCmp
)

const (
	conditionalPrecedence = 1
	unaryPrecedence       = 14
	operandPrecedence     = 15
)

// operators gives each Op its spelling and precedence. Binary operators
// associate to the left.
var operators = [...]struct {
	symbol     string
	precedence int
}{
	OpConstant: {"constant", operandPrecedence}, OpReference: {"reference", operandPrecedence},

	OpNot: {"!", unaryPrecedence}, OpBitNot: {"~", unaryPrecedence}, OpNegate: {"-", unaryPrecedence},
	OpPlus: {"+", unaryPrecedence}, OpIndirect: {"*", unaryPrecedence},

	OpMultiply: {"*", 13}, OpDivide: {"/", 13}, OpRemainder: {"%", 13},
	OpAdd: {"+", 12}, OpSubtract: {"-", 12}, OpConcat: {".", 12},
	OpShiftLeft: {"<<", 11}, OpShiftRight: {">>", 11},
	OpLess: {"<", 10}, OpLessEqual: {"<=", 10}, OpGreater: {">", 10}, OpGreaterEqual: {">=", 10},
	OpEqual: {"==", 9}, OpNotEqual: {"!=", 9},
	OpBitAnd: {"&", 8}, OpBitXor: {"^", 7}, OpBitOr: {"|", 6},
	OpAnd: {"&&", 5}, OpOr: {"||", 4},
	OpXor: {"xor", 3}, OpEqv: {"eqv", 3},
	OpImplies:     {"implies", 2},
	OpConditional: {"?:", conditionalPrecedence},

	OpGetData: {"get_data", operandPrecedence}, OpIsActive: {"is_active", operandPrecedence},
	OpIsEnabled: {"is_enabled", operandPrecedence}, OpIsLoaded: {"is_loaded", operandPrecedence},
	OpIsSubstr: {"is_substr", operandPrecedence}, OpIsXSubstr: {"is_xsubstr", operandPrecedence},
	OpVersionCmp: {"version_cmp", operandPrecedence},
}

// String returns the operator's symbol or the function's name.
func (op Op) String() string { return operators[op].symbol }

// All yields e and every expression inside it, outermost first.
func (e *Expr) All() iter.Seq[*Expr] {
	return func(yield func(*Expr) bool) { e.walk(yield) }
}

func (e *Expr) walk(yield func(*Expr) bool) bool {
	if !yield(e) {
		return false
	}
	for _, arg := range e.Args {
		if !arg.walk(yield) {
			return false
		}
	}
	return true
}

// Names returns the names that some expressions mention, each once.
func Names(exprs []*Expr) []string {
	var names []string
	for _, expr := range exprs {
		for e := range expr.All() {
			if e.Name != "" && !slices.Contains(names, e.Name) {
				names = append(names, e.Name)
			}
		}
	}
	return names
}

// String returns e in CDL syntax, with no more parentheses than it needs.
func (e *Expr) String() string {
	precedence := operators[e.Op].precedence
	switch {
	case e.Op == OpConstant:
		return e.Value.Literal()
	case e.Op == OpReference:
		return e.Name
	case e.Name != "":
		return e.Op.String() + "(" + e.Name + ")"
	case precedence == operandPrecedence:
		return e.Op.String() + "(" + e.Args[0].String() + ", " + e.Args[1].String() + ")"
	case precedence == unaryPrecedence:
		return e.Op.String() + e.Args[0].operand(precedence)
	case e.Op == OpConditional:
		return e.Args[0].operand(precedence+1) + " ? " + e.Args[1].String() + " : " + e.Args[2].String()
	}
	return e.Args[0].operand(precedence) + " " + e.Op.String() + " " + e.Args[1].operand(precedence+1)
}

func (e *Expr) operand(precedence int) string {
	if operators[e.Op].precedence < precedence {
		return "(" + e.String() + ")"
	}
	return e.String()
}

// Literal returns v as a constant of an expression.
func (v Value) Literal() string {
	switch v.kind {
	case integerValue:
		return v.String()
	case realValue:
		x, _ := v.Number()
		return strconv.FormatFloat(x, 'G', -1, 64)
	}
	return `"` + literalEscapes.Replace(v.text) + `"`
}

var literalEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`, "\r", `\r`)
