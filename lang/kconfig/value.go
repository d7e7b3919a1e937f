package kconfig

import (
	"cmp"
	"strconv"
	"strings"
)

// A level is a value of the three-valued logic.
type level uint8

const (
	no level = iota
	mod
	yes
)

func (l level) String() string { return "nmy"[l : l+1] }

func parseLevel(text string) (level, bool) {
	if i := strings.Index("nmy", text); len(text) == 1 && i >= 0 {
		return level(i), true
	}
	return no, false
}

// A number has a sign beside its 64 bits, as hex symbols hold addresses.
type number struct {
	negative  bool
	magnitude uint64
}

func (a number) compare(b number) int {
	switch {
	case a.negative && b.negative:
		return cmp.Compare(b.magnitude, a.magnitude)
	case a.negative:
		return -1
	case b.negative:
		return 1
	}
	return cmp.Compare(a.magnitude, b.magnitude)
}

// parse reads text as a symbol of type t does when it is compared.
func (t Type) parse(text string) (number, bool) {
	if t.isLogical() {
		l, ok := parseLevel(text)
		return number{magnitude: uint64(l)}, ok
	}
	digits, negative := strings.CutPrefix(strings.TrimSpace(text), "-")
	base := 10
	switch {
	case t != Int && (strings.HasPrefix(digits, "0x") || strings.HasPrefix(digits, "0X")):
		digits, base = digits[2:], 16
	case t == Hex:
		base = 16
	case t != Int && strings.HasPrefix(digits, "0") && strings.Trim(digits, "0") != "":
		return number{}, false // neither octal nor decimal
	}
	magnitude, err := strconv.ParseUint(digits, base, 64)
	if err != nil {
		return number{}, false
	}
	return number{negative && magnitude != 0, magnitude}, true
}

func (t Type) format(n number) string {
	text := strconv.FormatUint(n.magnitude, 10)
	if t == Hex {
		text = "0x" + strconv.FormatUint(n.magnitude, 16)
	}
	if n.negative {
		return "-" + text
	}
	return text
}

// accepts reports whether a user may give text to a symbol of type t.
func (t Type) accepts(text string) bool {
	n, ok := t.parse(text)
	return t == String || t != Untyped && ok && !(t == Bool && text == "m") && !(t == Hex && n.negative)
}

// isTrue reports whether text is neither n, empty nor zero.
func (t Type) isTrue(text string) bool {
	n, ok := t.parse(text)
	return t != Untyped && text != "" && (!ok || n.magnitude != 0)
}

// A value is text, and the type that says how to read it.
type value struct {
	typ  Type
	text string
}

// literal returns the value of a word that is no defined symbol.
func literal(text string) value {
	if _, ok := parseLevel(text); ok {
		return value{Tristate, text}
	}
	return value{Untyped, text}
}

// compare orders two values: as numbers if both are, and else as text.
func (a value) compare(b value) int {
	x, okX := a.typ.parse(a.text)
	y, okY := b.typ.parse(b.text)
	if okX && okY && (a.typ != String || b.typ != String) {
		return x.compare(y)
	}
	return strings.Compare(a.text, b.text)
}
