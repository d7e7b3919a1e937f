package cdl

import (
	"strings"
	"testing"

	"cdltool/source"
)

func parseOne(text string) (string, error) {
	p, err := ParseProperty(text, source.Pos{File: "e", Line: 1, Col: 1})
	if err != nil {
		return "", err
	}
	var exprs []string
	for _, e := range p.Exprs {
		exprs = append(exprs, e.String())
	}
	return strings.Join(exprs, "; "), nil
}

func TestParseExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"((A + (B * 2)) . C)":            "A + B * 2 . C",
		"A - (B - C)":                    "A - (B - C)",
		"(A || B) implies (C xor D)":     "A || B implies C xor D",
		"(A ? B : C) ? D : (E ? 1 : 2)":  "(A ? B : C) ? D : E ? 1 : 2",
		"A !B (?C)":                      "A; !B; is_active(C)",
		"A -1":                           "A - 1",
		`is_substr(A,"x\"\101") 0x1f 07`: `is_substr(A, "x\"A"); 0x0000001F; 07`,

		"A = 1":                   `e:1:3: got "=", want "=="`,
		"A &&\n  )":               `e:2:3: got ")", want an operand`,
		"(A":                      `e:1:3: got the end of the expression, want ")"`,
		"is_active(1)":            "e:1:11: got 1, want the name of an option",
		"09":                      "e:1:2: got '9' right after the number 0, want a space or an operator",
		`"abc`:                    "e:1:1: the string has no closing quote",
		"1e999":                   "e:1:1: the number 1e999 is out of range",
		strings.Repeat("(", 1e6):  "e:1:2001: the expression is nested deeper than the limit of 2000",
		strings.Repeat("1+", 1e6): "e:1:4001: the expression is nested deeper than the limit of 2000",
	} {
		got, err := parseOne(text)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%.40q: got %s, want %s", text, got, want)
		}
	}
}

func TestCompareVersions(t *testing.T) {
	newestFirst := []string{"current", "v10_0", "v2_0", "v1.3.1", "V1.3", "v1.3beta", "v1.3alpha", "v1.2"}
	for i, a := range newestFirst {
		for j, b := range newestFirst {
			if got, want := CompareVersions(a, b), min(max(i-j, -1), 1); got != want {
				t.Errorf("CompareVersions(%q, %q) = %d, want %d", a, b, got, want)
			}
		}
	}
}

func FuzzParseProperty(f *testing.F) {
	f.Add(`A ? is_substr(B, "x\x41") : -0x1f . 1.5e3 implies *C`)
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := parseOne(text); err != nil && !strings.HasPrefix(err.Error(), "e:") {
			t.Errorf("the error has no position: %v", err)
		}
	})
}
