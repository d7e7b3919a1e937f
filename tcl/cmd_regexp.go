package tcl

import (
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"
)

const (
	maxPatternBytes = 1000
	patternCost     = 300 // of compiling one byte or instruction
	matchCost       = 16  // of one instruction on one byte
)

// compile translates a regular expression, and returns its number of
// instructions. Whatever the two dialects read differently is unsupported.
func (in *Interp) compile(opts options, pattern string) (*regexp.Regexp, int, error) {
	if len(pattern) > maxPatternBytes {
		return nil, 0, in.abort("regular expression too long: got %d bytes, want at most %d", len(pattern), maxPatternBytes)
	}
	flags := "(?s)"
	if opts.has("-nocase") {
		flags = "(?si)"
	}
	tree, err := syntax.Parse(flags+pattern, syntax.Perl)
	if err != nil || !isCommonDialect(pattern) {
		return nil, 0, in.unsupported("the regular expression %q", brief(pattern))
	}
	size := instructions(tree)
	if err := in.spendEach(elementCost+len(pattern)+size, patternCost); err != nil {
		return nil, 0, err
	}
	re, err := regexp.Compile(flags + pattern)
	if err == nil {
		re.Longest()
	}
	return re, size, err
}

// isCommonDialect rules out lazy quantifiers, flags, and escapes that differ.
func isCommonDialect(pattern string) bool {
	for i := 0; i+1 < len(pattern); i++ {
		switch c, next := pattern[i], pattern[i+1]; {
		case c == '\\':
			if i++; digitValue(next) < 36 && strings.IndexByte("dDsSwWafnrtvA", next) < 0 {
				return false
			}
		case next != '?':
		case c == '(' && !strings.HasPrefix(pattern[i:], "(?:"), strings.IndexByte("*+?}", c) >= 0:
			return false
		}
	}
	return true
}

func instructions(re *syntax.Regexp) int {
	n := 1 + len(re.Rune)
	for _, sub := range re.Sub {
		n += instructions(sub)
	}
	return n * max(1, re.Min, re.Max)
}

// search returns the offsets of the first match and its groups or, with -all,
// those of every match.
func (in *Interp) search(opts options, pattern, s string) ([][]int, error) {
	re, size, err := in.compile(opts, pattern)
	if err != nil {
		return nil, err
	}
	// At worst, the search for each match reads all the rest of s.
	pass := int64(size) * int64(len(s)+1) * int64(matchCost+re.NumSubexp())
	affordable := in.budget / pass
	if affordable <= 0 {
		return nil, in.exhausted()
	}
	limit := 1
	if opts.has("-all") {
		limit = int(min(affordable, maxWork))
	}
	found := re.FindAllStringSubmatchIndex(s, limit)
	in.budget -= pass * int64(len(found)+1)
	if err := in.spend(0); err != nil || !opts.has("-all") {
		return found, err
	}
	if re.MatchString("") { // the dialects differ on where the next match starts
		return nil, in.unsupported("-all with an expression that matches the empty string")
	}
	return found, nil
}

// group returns the text of a match's nth group, or "".
func group(s string, match []int, n int) string {
	if 2*n >= len(match) || match[2*n] < 0 {
		return ""
	}
	return s[match[2*n]:match[2*n+1]]
}

func cmdRegexp(in *Interp, args []Word) (string, error) {
	opts, args, err := in.options(args, 2, "-all", "-inline", "-nocase")
	if err != nil {
		return "", err
	}
	s, names := args[1].Text, args[2:]
	if opts.has("-inline") && len(names) > 0 {
		return "", wrongArgs("regexp -inline ?-option ...? exp string")
	}
	found, err := in.search(opts, args[0].Text, s)
	if err != nil {
		return "", err
	}
	if opts.has("-inline") {
		var groups []string
		for _, match := range found {
			for n := range len(match) / 2 {
				groups = append(groups, group(s, match, n))
			}
		}
		return in.list(groups)
	}
	for n := 0; err == nil && len(found) > 0 && n < len(names); n++ {
		err = in.set(names[n].Text, Word{Text: group(s, found[len(found)-1], n)})
	}
	return strconv.Itoa(len(found)), err
}

const regsubUsage = "?-option ...? exp string subSpec ?varName?"

func cmdRegsub(in *Interp, args []Word) (string, error) {
	opts, args, err := in.options(args, 3, "-all", "-nocase")
	if err != nil {
		return "", err
	}
	if len(args) > 4 {
		return "", wrongArgs("regsub " + regsubUsage)
	}
	s, spec := args[1].Text, args[2].Text
	found, err := in.search(opts, args[0].Text, s)
	if err == nil {
		err = in.spendEach(len(found), 4*len(spec))
	}
	if err != nil {
		return "", err
	}
	var b strings.Builder
	copied := 0
	for _, match := range found {
		b.WriteString(s[copied:match[0]])
		writeReplacement(&b, spec, s, match)
		copied = match[1]
	}
	result, err := in.produced(b.String() + s[copied:])
	if err != nil || len(args) == 3 {
		return result, err
	}
	return strconv.Itoa(len(found)), in.set(args[3].Text, Word{Text: result})
}

// writeReplacement expands & and \N, and stops once b is over the limit.
func writeReplacement(b *strings.Builder, spec, s string, match []int) {
	for i := 0; i < len(spec) && b.Len() <= maxStringBytes; i++ {
		escape := spec[i] == '\\' && i+1 < len(spec)
		switch {
		case spec[i] == '&':
			b.WriteString(group(s, match, 0))
		case escape && digitValue(spec[i+1]) < 10:
			i++
			b.WriteString(group(s, match, digitValue(spec[i])))
		case escape && (spec[i+1] == '&' || spec[i+1] == '\\'):
			i++
			fallthrough
		default:
			b.WriteByte(spec[i])
		}
	}
}
