package main

// How repairs are shown, by fix and explain.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"cdltool/analysis"
	"cdltool/cdl"
	"cdltool/internal/output"
	"cdltool/logic"
)

type changeJSON struct {
	Name    string      `json:"name"`
	From    string      `json:"from"`
	To      string      `json:"to"`
	Kind    string      `json:"kind"`
	Enabled bool        `json:"enabled"`
	Wished  bool        `json:"wished,omitempty"`
	Ranges  []rangeJSON `json:"ranges,omitempty"` // other numbers that would do
	Values  []string    `json:"values,omitempty"` // other legal values that would do

	kind    logic.ChoiceKind
	hasData bool
}

// rangeJSON lacks a limit that it does not have.
type rangeJSON struct {
	Min *int64 `json:"min,omitempty"`
	Max *int64 `json:"max,omitempty"`
}

func (r rangeJSON) String() string {
	switch {
	case r.Min == nil && r.Max == nil:
		return "any number"
	case r.Min == nil:
		return fmt.Sprint(*r.Max, " or less")
	case r.Max == nil:
		return fmt.Sprint(*r.Min, " or more")
	case *r.Min == *r.Max:
		return fmt.Sprint(*r.Min)
	}
	return fmt.Sprint(*r.Min, " to ", *r.Max)
}

func (m *model) changes(repair analysis.Repair) []changeJSON {
	changes := make([]changeJSON, len(repair.Changes))
	limit := func(n int64) *int64 {
		if n == math.MinInt64 || n == math.MaxInt64 {
			return nil
		}
		return &n
	}
	for i, c := range repair.Changes {
		changes[i] = changeJSON{
			Name: m.problem.Features[c.Feature].Name, From: c.From, To: c.To, Kind: c.Kind.String(),
			Enabled: c.ToEnabled, Wished: c.Wished, Values: c.Values, kind: c.Kind,
			hasData: !isSwitch(m.problem.Features[c.Feature].Type, c.Change),
		}
		for _, r := range c.Ranges {
			changes[i].Ranges = append(changes[i].Ranges, rangeJSON{limit(r.Min), limit(r.Max)})
		}
	}
	return changes
}

// isSwitch reports whether a change does no more than turn a feature on or off.
func isSwitch(featureType string, c logic.Change) bool {
	return featureType == "bool" || c.From == "0" && c.To == "1" && !slices.Contains([]string{"data", "booldata", "int", "hex"}, featureType)
}

// leeway returns the values that would do, unless that is just the one.
func (c changeJSON) leeway() string {
	words := make([]string, 0, len(c.Values)+len(c.Ranges))
	for _, value := range c.Values {
		words = append(words, showValue(cdl.Text(value)))
	}
	for _, r := range c.Ranges {
		words = append(words, r.String())
	}
	if len(words) == 1 && (len(c.Values) == 1 || !strings.Contains(words[0], " ")) {
		return ""
	}
	return strings.Join(words, ", ")
}

func (c changeJSON) lines() []string {
	verb, details := "disable", []string{}
	switch {
	case c.kind == logic.AddPackage:
		verb = "add"
	case c.kind == logic.RemovePackage:
		verb = "remove"
	case c.Enabled && !c.hasData:
		verb = "enable"
	case c.Enabled:
		verb, details = "set", append(details, c.edit())
	}
	if leeway := c.leeway(); leeway != "" {
		details = append(details, "would do: "+leeway)
	}
	head := fmt.Sprintf("  %-7s %s", verb, c.Name)
	if c.Wished {
		head += " (wished)"
	} else if c.kind == logic.ChangeUserValue {
		head += " (a user value)"
	}
	lines := []string{head}
	for _, detail := range details {
		lines = append(lines, output.Indent(12, detail)...)
	}
	return lines
}

// edit describes a change of data: in words, if it is a string of flags.
func (c changeJSON) edit() string {
	before, after := strings.Fields(c.From), strings.Fields(c.To)
	without := func(words, others []string) string {
		return strings.Join(slices.DeleteFunc(slices.Clone(words), func(w string) bool { return slices.Contains(others, w) }), " ")
	}
	var edits []string
	if dropped := without(before, after); dropped != "" {
		edits = append(edits, fmt.Sprintf("take out %q", dropped))
	}
	if added := without(after, before); added != "" {
		edits = append(edits, fmt.Sprintf("append %q", added))
	}
	switch {
	case c.From == c.To:
		return "to stay " + showValue(cdl.Text(c.To))
	case len(edits) > 0 && slices.ContainsFunc(before, func(w string) bool { return slices.Contains(after, w) }):
		return strings.Join(edits, ", and ")
	}
	return "from " + showValue(cdl.Text(c.From)) + " to " + showValue(cdl.Text(c.To))
}

func changeLines(changes []changeJSON) (lines []string) {
	for _, c := range changes {
		lines = append(lines, c.lines()...)
	}
	return lines
}

// changeTable numbers the repairs from 1.
func changeTable(repairs ...[]changeJSON) output.Table {
	table := output.Table{Columns: []output.Column{
		{Name: "repair", Kind: output.Number}, {Name: "name"}, {Name: "from"}, {Name: "to"}, {Name: "kind"}, {Name: "would do"},
	}}
	for i, changes := range repairs {
		for _, c := range changes {
			table.Add(fmt.Sprint(i+1), c.Name, c.From, c.To, c.Kind, c.leeway())
		}
	}
	return table
}
