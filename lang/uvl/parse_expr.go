package uvl

import (
	"math/big"
	"strconv"
	"strings"

	"cdltool/internal/text/syntax"
	"cdltool/source"
)

// An expr is a constraint, a part of one, or the value of an attribute.
type expr struct {
	op   string // one of the constants below, an operator or a function
	text string // of a name or a constant
	pos  source.Pos
	args []*expr
}

// number returns the value of an opNumber.
func (e *expr) number() *big.Rat {
	if n, err := strconv.ParseInt(e.text, 10, 64); err == nil { // which is several times quicker
		return new(big.Rat).SetInt64(n)
	}
	n, _ := new(big.Rat).SetString(e.text) // the parser has checked it
	return n
}

// size returns the number of operators and operands in e.
func (e *expr) size() int {
	size := 1
	for _, arg := range e.args {
		size += arg.size()
	}
	return size
}

const (
	opName    = "name"
	opNumber  = "number"
	opString  = "string"
	opBoolean = "boolean"
	opList    = "list"   // a vector, or nested attributes
	opNegate  = "negate" // a - b is the sum of a and the negation of b
)

const comparison = 5 // the precedence

// All operators group to the left, as in the reference grammar; "=>" too.
var operators = map[string]syntax.Operator{
	"<=>": {Precedence: 1},
	"=>":  {Precedence: 2},
	"|":   {Precedence: 3, Flat: true},
	"&":   {Precedence: 4, Flat: true},
	"==":  {Precedence: comparison}, "!=": {Precedence: comparison},
	"<": {Precedence: comparison}, "<=": {Precedence: comparison},
	">": {Precedence: comparison}, ">=": {Precedence: comparison},
	"+": {Precedence: 6, Flat: true}, "-": {Precedence: 6, Flat: true},
	"*": {Precedence: 7}, "/": {Precedence: 7},
}

func combine(operator syntax.Token, left, right *expr) *expr {
	op := operator.Text
	if op == "-" {
		op, right = "+", &expr{op: opNegate, pos: right.pos, args: []*expr{right}}
	}
	if left.op == op && operators[op].Flat {
		left.args = append(left.args, right)
		return left
	}
	return &expr{op: op, pos: left.pos, args: []*expr{left, right}}
}

// maxConstraints bounds the memory that a file of short lines can take.
const maxConstraints = 1_000_000

func (p *parser) constraint() {
	first := p.Peek(0)
	if len(p.constraints) == maxConstraints {
		p.Fail(first.Pos, "the file has more than the limit of %d constraints", maxConstraints)
	}
	e := p.grammar.Parse(p.Parser, 1)
	p.constraints = append(p.constraints, &constraint{e, p.Since(first), first.Pos})
}

var functions = syntax.Words("sum avg len floor ceil")

func (p *parser) operand() *expr {
	first := p.Peek(0)
	e := &expr{op: first.Text, pos: first.Pos}
	switch {
	case p.Accept("!"): // !a == b is !(a == b)
		e.args = []*expr{p.grammar.Parse(p.Parser, comparison)}
	case p.Accept("-"):
		defer p.Nest()()
		e.op, e.args = opNegate, []*expr{p.operand()}
	case p.Accept("("):
		e = p.grammar.Parse(p.Parser, 1)
		p.Expect(")")
	case functions[first.Text] && p.Peek(1).Text == "(":
		p.call(e)
	case p.Accept("true", "false"):
		e.op, e.text = opBoolean, first.Text
	case isName(first):
		e.op, e.text = opName, p.reference("a name")
	case first.Kind == syntax.String:
		return p.stringConstant()
	default:
		return p.number(`a feature, a value, "!" or "("`)
	}
	return e
}

func (p *parser) call(e *expr) {
	p.Next()
	p.Expect("(")
	if e.op == "sum" || e.op == "avg" {
		for len(e.args) == 0 || len(e.args) == 1 && p.Accept(",") {
			pos := p.Peek(0).Pos
			e.args = append(e.args, &expr{op: opName, pos: pos, text: p.reference("an attribute or a feature")})
		}
	} else {
		e.args = []*expr{p.grammar.Parse(p.Parser, 1)}
	}
	p.usesLength = p.usesLength || e.op == "len"
	p.Expect(")")
}

func (p *parser) stringConstant() *expr {
	token := p.Next()
	p.strings++
	return &expr{op: opString, pos: token.Pos, text: token.Text[1 : len(token.Text)-1]}
}

// number parses a number without a sign; what says what else could stand there.
func (p *parser) number(what string) *expr {
	e := &expr{op: opNumber, pos: p.Peek(0).Pos}
	if p.Accept(".") {
		e.text = "0." + p.ExpectKind(syntax.Integer, "digits").Text
	} else if p.Peek(0).Kind == syntax.Real {
		e.text = p.Next().Text
	} else {
		e.text = p.ExpectKind(syntax.Integer, what).Text
	}
	// Java writes a large or small attribute with an exponent, which has three digits at most.
	const maxDigits = 400
	_, exponent, _ := strings.Cut(strings.ToLower(e.text), "e")
	if len(e.text) > maxDigits || len(strings.TrimLeft(exponent, "+-")) > 3 {
		p.Fail(e.pos, "this number is beyond the limit of %d digits, and 3 in the exponent", maxDigits)
	}
	return e
}
