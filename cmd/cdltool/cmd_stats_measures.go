package main

// The list of measures, which every format of stats and compare is made from.

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"cdltool/analysis"
	"cdltool/logic"
	"cdltool/propositional"
)

// A measureID is a row of the tables.
type measureID struct {
	section string
	rank    int // its place among the rows; the members of a tally share one
	name    string
	unit    unit
	role    role
}

type unit uint8

const (
	unitCount unit = iota
	unitMean
	unitPercent
)

// A role says when a row is shown, and what its absence means.
type role uint8

const (
	roleAlways   role = iota
	roleRare          // people see it only if it is not zero
	roleTally         // a word of one language; a target without it has none
	roleOperator      // a tally that is too fine to compare languages by
)

func (id measureID) label() string {
	if id.unit == unitPercent {
		return id.name + ", %"
	}
	return id.name
}

// key is the name in JSON and CSV.
func (id measureID) key() string {
	key := strings.ReplaceAll(id.name, " ", "_")
	if id.unit == unitPercent {
		key += "_percent"
	}
	return key
}

// format rounds, but never a share to none or all.
func (id measureID) format(value float64) string {
	switch id.unit {
	case unitMean:
		return strconv.FormatFloat(value, 'f', 2, 64)
	case unitPercent:
		if 0 < value && value < 100 {
			value = min(max(value, 0.1), 99.9)
		}
		return strconv.FormatFloat(value, 'f', 1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// figures are the values of the measures that apply to a model.
type figures map[measureID]float64

func (f figures) MarshalJSON() ([]byte, error) {
	byKey := make(map[string]float64, len(f))
	for id, value := range f {
		byKey[id.key()] = math.Round(value*1e4) / 1e4
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // for "operator_&&"
	err := encoder.Encode(byKey)
	return []byte(text.String()), err
}

// A measureList numbers the rows as they are added.
type measureList struct {
	figures figures
	last    measureID
}

// section opens one. Ranks start anew in each, so that a model may lack a section.
func (l *measureList) section(name string) {
	const mostRows = 100
	l.last = measureID{section: name, rank: (l.last.rank/mostRows + 1) * mostRows}
}

func (l *measureList) add(name string, u unit, r role, value float64) {
	l.last.rank++
	l.figures[measureID{l.last.section, l.last.rank, name, u, r}] = value
}

func (l *measureList) count(name string, n int) { l.add(name, unitCount, roleAlways, float64(n)) }

func (l *measureList) percent(name string, part, whole int) {
	l.add(name, unitPercent, roleAlways, 100*float64(part)/float64(max(whole, 1)))
}

func (l *measureList) tally(prefix string, r role, counts map[string]int) {
	l.last.rank++
	for word, n := range counts {
		l.figures[measureID{l.last.section, l.last.rank, prefix + " " + word, unitCount, r}] = float64(n)
	}
}

func (l *measureList) histogram(name string, h analysis.Histogram) {
	l.add(name+" mean", unitMean, roleAlways, h.Mean())
	l.add(name+" median", unitCount, roleAlways, h.Median())
	l.count(name+" max", h.Max())
}

func measure(m *analysis.Metrics, anomalies []anomaly, cnf *propositional.CNF, inexact []logic.Origin) figures {
	l := &measureList{figures: figures{}}
	l.section("Features")
	l.count("features", m.Features)
	l.tally("kind", roleTally, m.Kinds)
	l.tally("type", roleTally, m.Types)
	l.percent("derived", m.Derived, m.Features)

	l.section("Tree")
	l.count("top level", m.Depth.Count(1))
	l.percent("leaves", m.Leaves(), m.Features)
	l.histogram("depth", m.Depth)
	l.histogram("branching", m.Branching)

	l.section("Groups")
	l.count("xor groups", m.Groups.ExactlyOne)
	l.count("mutex groups", m.Groups.AtMostOne)
	l.count("or groups", m.Groups.AtLeastOne)
	l.add("other groups", unitCount, roleRare, float64(m.Groups.Other))
	l.percent("grouped", m.Grouped, m.Features)

	l.section("Constraints")
	l.count("statements", m.Statements)
	l.percent("constrained", m.Constrained(), m.Features)
	l.histogram("names", m.References)

	l.section("Operators")
	others := maps.Clone(m.Operators)
	for _, class := range operatorClasses {
		uses := 0
		for spelling := range strings.FieldsSeq(class.spellings) {
			uses += others[spelling]
			delete(others, spelling)
		}
		l.count(class.name+" ops", uses)
	}
	uses := 0
	for _, n := range others {
		uses += n
	}
	l.count("other ops", uses)
	l.tally("operator", roleOperator, m.Operators)

	l.section("Anomalies")
	for _, x := range anomalies {
		l.count(x.name, x.proved)
		l.add(x.name+" undecided", unitCount, roleRare, float64(x.undecided))
	}

	l.section("CNF")
	l.count("variables", len(cnf.Meanings))
	l.count("clauses", cnf.Len())
	exact, total := m.Exactness(inexact)
	l.count("approximated", total-exact)
	if total == 0 {
		exact, total = 1, 1
	}
	l.percent("exact", exact, total)
	return l.figures
}

// operatorClasses make the spellings of different languages comparable.
var operatorClasses = []struct{ name, spellings string }{
	{"logical", "! && || -> <- <-> => <=> not and or xor eqv iff implies requires excludes"},
	{"comparison", "= == != <> < <= > >="},
	{"arithmetic", "+ - * / % << >> & | ^ ~"},
}

// A spread is a measure over the targets of a repository.
type spread struct {
	low, median, high float64
}

type spreads map[measureID]spread

func (f figures) spreads() spreads {
	s := make(spreads, len(f))
	for id, value := range f {
		s[id] = spread{value, value, value}
	}
	return s
}

func spreadsOf(reports []*statsReport) spreads {
	values := map[measureID][]float64{}
	for _, r := range reports {
		for id, value := range r.Measures {
			values[id] = append(values[id], value)
		}
	}
	s := make(spreads, len(values))
	for id, list := range values {
		if id.role == roleTally || id.role == roleOperator {
			list = append(list, make([]float64, len(reports)-len(list))...)
		}
		slices.Sort(list)
		n := len(list)
		s[id] = spread{list[0], (list[(n-1)/2] + list[n/2]) / 2, list[n-1]}
	}
	return s
}

func (s spreads) split() (low, median, high figures) {
	low, median, high = figures{}, figures{}, figures{}
	for id, x := range s {
		low[id], median[id], high[id] = x.low, x.median, x.high
	}
	return low, median, high
}
