package dimacs

import (
	"slices"
	"strconv"
	"strings"

	"cdltool/logic"
	"cdltool/source"
)

// A label is the mention of a variable in a comment.
type label struct {
	variable int
	name     string
	pos      source.Pos
}

func (l *label) nameOr(number int) string {
	if l == nil {
		return strconv.Itoa(number)
	}
	return l.name
}

// isPhrase reports whether l could as well be prose, like "c 3 clauses follow".
func (l *label) isPhrase() bool { return strings.ContainsAny(l.name, " \t") }

func (l *label) isAuxiliary() bool {
	digits, ok := strings.CutPrefix(l.name, "_aux_")
	return ok && digits != "" && strings.Trim(digits, "0123456789") == ""
}

func (p *parser) comment() error {
	pos := p.pos(p.at)
	if p.word() != "c" {
		return nil
	}
	second := p.word()
	if second == "p" && p.word() == "show" {
		return p.show()
	}
	if n, err := strconv.Atoi(second); err == nil && n > 0 && p.skipSpace() {
		p.labels = append(p.labels, label{n, strings.TrimSpace(p.line[p.at:]), pos})
	}
	return nil
}

func (p *parser) show() error {
	p.hasShow = true
	for p.skipSpace() {
		pos := source.Pos{File: p.path, Line: p.row, Col: p.at + 1} // all before it is ASCII
		word := p.word()
		n, err := strconv.Atoi(word)
		if err != nil || n < 0 {
			return source.Errorf(pos, "got %.40q, want a variable or 0", word)
		}
		if n > 0 {
			p.shown = append(p.shown, label{variable: n, pos: pos})
		}
	}
	return nil
}

// namesSoFar returns the label of each variable, or nil. A number that is no
// variable starts an ordinary comment, and a single word outranks a phrase.
func (p *parser) namesSoFar() []*label {
	names := make([]*label, len(p.variables))
	for i := range p.labels {
		l := &p.labels[i]
		if l.variable < len(names) && (names[l.variable] == nil || names[l.variable].isPhrase()) {
			names[l.variable] = l
		}
	}
	// A few phrases, and nothing else, are prose.
	hasWord := slices.ContainsFunc(names, func(l *label) bool { return l != nil && !l.isPhrase() })
	if !hasWord && !p.hasShow && slices.Contains(names[1:], nil) {
		clear(names)
	}
	return names
}

// selectFeatures returns the variables that are features, in ascending order.
func (p *parser) selectFeatures(names []*label) (features []int, err error) {
	for _, l := range p.shown {
		if l.variable >= len(names) {
			return nil, p.undeclared(l.pos, strconv.Itoa(l.variable))
		}
		features = append(features, l.variable)
	}
	if p.hasShow {
		slices.Sort(features)
		return slices.Compact(features), nil
	}
	hasNames := slices.ContainsFunc(names, func(l *label) bool { return l != nil })
	features = make([]int, 0, len(names))
	for v := 1; v < len(names); v++ {
		if !hasNames || names[v] != nil && !names[v].isAuxiliary() {
			features = append(features, v)
		}
	}
	return features, nil
}

func (p *parser) addFeatures() error {
	names := p.namesSoFar()
	for _, l := range p.labels {
		if l.variable >= len(names) || l.isPhrase() {
			continue
		}
		if first := names[l.variable]; first.name != l.name {
			return source.Errorf(l.pos, "variable %d is already named %s, on line %d", l.variable, first.name, first.pos.Line)
		}
	}
	features, err := p.selectFeatures(names)
	if err != nil {
		return err
	}
	owners := make(map[string]int, len(p.labels))
	p.problem.Features = make([]logic.Feature, 0, len(features)) // growing it would triple the memory
	for _, v := range features {
		name, pos := p.problem.Terms.Variable(p.variables[v].Term()).Owner, p.header
		if len(p.labels) > 0 { // which may have come after the header
			name = names[v].nameOr(v)
		}
		if names[v] != nil {
			pos = names[v].pos
		}
		if owner, taken := owners[name]; taken {
			return source.Errorf(pos, "variables %d and %d are both named %s", owner, v, name)
		}
		if len(p.labels) > 0 { // numbers alone cannot clash
			owners[name] = v
		}
		p.problem.Features = append(p.problem.Features, logic.Feature{
			Name: name, Kind: "variable", Type: "bool", Parent: logic.NoFeature, Pos: pos,
			Active: logic.True, On: p.variables[v], True: p.variables[v],
		})
	}
	return nil
}
