// Package syntax is the scanner and the expression parser that the C-like
// languages share: TVL, ABS and IVML.
package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"cdltool/source"
)

// A Kind is a class of tokens.
type Kind uint8

// The kinds of token. Keywords are names.
const (
	End Kind = iota
	Name
	Integer
	Real
	String
	Symbol
)

// A Token is a word of the input.
type Token struct {
	Kind   Kind
	Text   string // as written; a string has its quotes
	Pos    source.Pos
	Offset int
	// Abstract is set if the comment /* abstract */ comes right before it. That
	// is how an export marks a feature that is no part of the model.
	Abstract bool
}

func (t Token) String() string {
	if t.Kind == End {
		return "the end of the file"
	}
	return fmt.Sprintf("%.40q", t.Text)
}

var escapes = strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\r`, "\r", `\\`, `\`, `\"`, `"`, `\'`, `'`)

// Unquoted returns the value of a String.
func (t Token) Unquoted() string { return escapes.Replace(t.Text[1 : len(t.Text)-1]) }

// A Dialect is what sets a language's tokens apart.
type Dialect struct {
	Symbols []string // those of several characters, the longest first
	Quotes  string   // the characters that open and close a string
	InNames string   // what a name may hold besides letters, digits and "_"
}

// maxTokens bounds the memory that one file can take.
const maxTokens = 8 << 20

// Scan splits a text into tokens, the last of which is the End. Any character
// that starts nothing else is a Symbol.
func (d Dialect) Scan(file, text string) ([]Token, error) {
	tokens := make([]Token, 0, min(len(text)/8, 1<<18))
	token := Token{Pos: source.Pos{File: file, Line: 1, Col: 1}}
	for token.Offset < len(text) {
		rest := text[token.Offset:]
		kind, size := d.measure(rest)
		switch {
		case size < 0 && kind == String:
			return nil, source.Errorf(token.Pos, "the string has no closing quote")
		case size < 0:
			return nil, source.Errorf(token.Pos, "the comment has no closing */")
		case len(tokens) == maxTokens:
			return nil, source.Errorf(token.Pos, "the file has more than the limit of %d tokens", maxTokens)
		case kind != End:
			token.Kind, token.Text = kind, rest[:size]
			tokens = append(tokens, token)
			token.Abstract = false
		case rest[0] == '/':
			token.Abstract = rest[:size] == "/* abstract */"
		}
		for _, r := range rest[:size] {
			if token.Pos.Col++; r == '\n' {
				token.Pos.Line, token.Pos.Col = token.Pos.Line+1, 1
			}
		}
		token.Offset += size
	}
	return append(tokens, Token{Pos: token.Pos, Offset: len(text)}), nil
}

// measure returns what text starts with: End for a space or a comment, and a
// negative size for something that is not closed.
func (d Dialect) measure(text string) (Kind, int) {
	switch first, size := utf8.DecodeRuneInString(text); {
	case unicode.IsSpace(first):
		return End, size
	case strings.HasPrefix(text, "//"):
		return End, span(text, func(r rune) bool { return r != '\n' })
	case strings.HasPrefix(text, "/*"):
		if length := strings.Index(text[2:], "*/"); length >= 0 {
			return End, length + 4
		}
		return End, -1
	case isDigit(first):
		return measureNumber(text)
	case first == '_' || unicode.IsLetter(first):
		return Name, span(text, func(r rune) bool {
			return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(d.InNames, r)
		})
	case strings.ContainsRune(d.Quotes, first):
		for i := 1; i < len(text); i++ {
			if text[i] == text[0] {
				return String, i + 1
			} else if text[i] == '\\' {
				i++
			}
		}
		return String, -1
	default:
		for _, symbol := range d.Symbols {
			if strings.HasPrefix(text, symbol) {
				return Symbol, len(symbol)
			}
		}
		return Symbol, size
	}
}

// measureNumber leaves the dots of "1..2" alone.
func measureNumber(text string) (Kind, int) {
	kind, size := Integer, span(text, isDigit)
	for _, markers := range [][]string{{"."}, {"e", "e+", "e-", "E", "E+", "E-"}} {
		for _, marker := range markers {
			if rest, ok := strings.CutPrefix(text[size:], marker); ok && span(rest, isDigit) > 0 {
				kind, size = Real, size+len(marker)+span(rest, isDigit)
				break
			}
		}
	}
	return kind, size
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func span(text string, accept func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, accept))
}
