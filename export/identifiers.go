package export

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// nameRules turn any text into a name that a language allows, and leave one
// that it allows as it is.
type nameRules struct {
	feature func(string) string
	helper  func(string) string // is given nothing but letters, digits and underscores
}

// A namespace hands out names that differ from each other.
type namespace map[string]int // the last number that was tried after each

func (ns namespace) claim(wish string) string {
	name := wish
	for ns[name] > 0 {
		ns[wish]++
		name = fmt.Sprint(wish, "_", ns[wish])
	}
	ns[name] = 1
	return name
}

var (
	notInWords = regexp.MustCompile(`[^A-Za-z0-9_]+`)
	minusSign  = regexp.MustCompile(`-(\d)`)
	signWords  = strings.NewReplacer("==", " is ", "!=", " not ", "<=", " le ", ">=", " ge ", " < ", " lt ", " > ", " gt ")
)

// word replaces whatever a C identifier cannot hold.
func word(name string) string { return notInWords.ReplaceAllString(name, "_") }

// helperWord makes a name of a description such as "SIZE.value <= 4".
func helperWord(description string) string {
	const longest = 100
	name := strings.Trim(word(signWords.Replace(minusSign.ReplaceAllString(description, " minus$1"))), "_")
	if name == "" || !unicode.IsLetter(rune(name[0])) {
		name = "helper_" + name
	}
	return name[:min(len(name), longest)]
}

// capitalized returns a word that starts with a capital letter.
func capitalized(name string) string {
	if name = word(name); name == "" || !unicode.IsLetter(rune(name[0])) {
		return "F_" + name
	}
	return strings.ToUpper(name[:1]) + name[1:]
}

// avoiding returns a rule that applies another, and then keeps clear of the keywords.
func avoiding(keywords string, rule func(string) string) func(string) string {
	reserved := map[string]bool{}
	for keyword := range strings.FieldsSeq(keywords) {
		reserved[keyword] = true
	}
	return func(name string) string {
		if name = rule(name); reserved[name] {
			return name + "_"
		}
		return name
	}
}

// plainLine returns text on one line, with nothing in it that does not print.
func plainLine(text string) string {
	return strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text)), " ")
}
