package syntax

import (
	"strings"

	"cdltool/source"
)

// maxDepth bounds the nesting of anything, and so the recursion of whatever
// walks the result.
const maxDepth = 2000

// A Parser is a cursor over the tokens of a file. It keeps the first error, and
// from then on yields only the End, so that a grammar needs no error handling
// beyond loops that stop at the End.
type Parser struct {
	text   string
	tokens []Token
	next   int
	depth  int
	err    error
}

// NewParser returns a Parser at the first token of a text.
func (d Dialect) NewParser(file, text string) *Parser {
	tokens, err := d.Scan(file, text)
	if err != nil {
		tokens = []Token{{}}
	}
	return &Parser{text: text, tokens: tokens, err: err}
}

// Err returns the first error, a *source.Error, or nil.
func (p *Parser) Err() error { return p.err }

// Fail records an error, unless there is one already.
func (p *Parser) Fail(pos source.Pos, format string, args ...any) {
	if p.err == nil {
		p.err = source.Errorf(pos, format, args...)
	}
	p.next = len(p.tokens) - 1
}

// Want fails with "got X, want what" at the current token.
func (p *Parser) Want(what string) { p.Fail(p.Peek(0).Pos, "got %v, want %s", p.Peek(0), what) }

// Peek returns the token that is so many after the current one.
func (p *Parser) Peek(ahead int) Token { return p.tokens[min(p.next+ahead, len(p.tokens)-1)] }

// Next returns the current token, and moves on.
func (p *Parser) Next() Token {
	token := p.Peek(0)
	p.next = min(p.next+1, len(p.tokens)-1)
	return token
}

// AtEnd reports whether the file is over, or has failed.
func (p *Parser) AtEnd() bool { return p.Peek(0).Kind == End }

// At reports whether the current token is one of the given words or symbols.
func (p *Parser) At(texts ...string) bool {
	for _, text := range texts {
		if p.Peek(0).Text == text {
			return true
		}
	}
	return false
}

// Accept moves past the current token if At would be true.
func (p *Parser) Accept(texts ...string) bool {
	found := p.At(texts...)
	if found {
		p.Next()
	}
	return found
}

// Expect moves past a word or symbol that has to be there.
func (p *Parser) Expect(text string) Token {
	if !p.At(text) {
		p.Want(`"` + text + `"`)
	}
	return p.Next()
}

// ExpectKind moves past a token that has to be of a kind, which what describes.
func (p *Parser) ExpectKind(kind Kind, what string) Token {
	if p.Peek(0).Kind != kind {
		p.Want(what)
	}
	return p.Next()
}

// Until reports whether a list goes on, and moves past its closer if not.
func (p *Parser) Until(closer string) bool {
	if p.AtEnd() || p.At(closer) {
		p.Expect(closer)
		return false
	}
	return true
}

// Since returns the text from a token up to the last one passed, on one line.
func (p *Parser) Since(first Token) string {
	if p.err != nil || p.next == 0 || p.tokens[p.next-1].Offset < first.Offset {
		return ""
	}
	last := p.tokens[p.next-1]
	return strings.Join(strings.Fields(p.text[first.Offset:last.Offset+len(last.Text)]), " ")
}

// Nest counts a level of nesting until the result is called: defer p.Nest()().
func (p *Parser) Nest() (leave func()) {
	depth := p.depth
	if p.depth++; p.depth > maxDepth {
		p.Fail(p.Peek(0).Pos, "this is nested deeper than the limit of %d", maxDepth)
	}
	return func() { p.depth = depth }
}

// An Operator is the binding power of a binary operator.
type Operator struct {
	Precedence int // 1 or more; a higher one binds tighter
	RightAssoc bool
}

// A Grammar says how a language builds expressions of type E.
type Grammar[E any] struct {
	Operators map[string]Operator
	Operand   func() E // parses what binds tighter than any of them
	Combine   func(operator Token, left, right E) E
}

// Parse parses operands that are joined by operators of at least some precedence.
func (g Grammar[E]) Parse(p *Parser, precedence int) E {
	defer p.Nest()()
	left := g.Operand()
	for {
		op, ok := g.Operators[p.Peek(0).Text]
		if !ok || op.Precedence < precedence {
			return left
		}
		p.Nest() // a chain makes the tree deeper too
		operator := p.Next()
		if !op.RightAssoc {
			op.Precedence++
		}
		left = g.Combine(operator, left, g.Parse(p, op.Precedence))
	}
}
