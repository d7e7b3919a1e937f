package semantics

// From a solution back to plain values.

import (
	"cmp"
	"slices"
	"strings"

	"cdltool/cdl"
	"cdltool/logic"
)

// A reader reads values off one solution.
type reader struct {
	Semantics
	*logic.Assignment
	texts map[*opaque]cdl.Value
}

// read returns the value of v. Where that equals preferred, it is preferred,
// so that its spelling is kept.
func (r *reader) read(v symbolic, preferred cdl.Value) cdl.Value {
	for _, c := range v.cases {
		if !r.Bool(c.when) {
			continue
		}
		value := r.readCase(c)
		switch {
		case c.kind == integerCase && r.equal(value, preferred):
			return preferred
		case c.kind == integerCase && r.Int(c.integer) > 0 && strings.HasPrefix(preferred.String(), "0x"):
			return value.WithRadix(cdl.Hexadecimal)
		}
		return value
	}
	return preferred
}

// Bool is the solution's, not the semantics'.
func (r *reader) Bool(b logic.Bool) bool { return r.Assignment.Bool(b) }

func (r *reader) readCase(c valueCase) cdl.Value {
	switch c.kind {
	case constantCase:
		return c.constant
	case integerCase:
		return cdl.Int(r.Int(c.integer))
	case fractionCase:
		return r.fraction(c.opaque, r.Int(c.integer))
	}
	o := c.opaque
	if len(o.twins)+len(o.searches)+len(o.parts) == 0 {
		return r.text(o)
	}
	text, ok := r.texts[o]
	if !ok {
		r.texts[o] = o.hint // for a string that is searched for itself
		text = r.text(o)
		r.texts[o] = text
	}
	return text
}

// A wish is the answer that a solution gives to a question.
type wish struct {
	probe
	holds bool
}

// fit returns the first candidate that grants the wishes, or else the last.
func (r *reader) fit(wishes []wish, candidates ...cdl.Value) (cdl.Value, bool) {
	for _, v := range candidates {
		if !slices.ContainsFunc(wishes, func(w wish) bool { return r.holdsFor(w.probe, v) != w.holds }) {
			return v, true
		}
	}
	return candidates[len(candidates)-1], false
}

func (r *reader) fraction(o *opaque, floor int64) cdl.Value {
	low, high := float64(floor), float64(floor)+1
	var wishes []wish
	var candidates []cdl.Value
	if n, ok := r.number(o.hint); ok && !n.isInteger && n.floor() == floor {
		candidates = append(candidates, o.hint)
	}
	for _, a := range o.answers {
		limit, _ := r.number(a.operand)
		if limit.floor() != floor {
			continue
		}
		wishes = append(wishes, wish{a.probe, r.Bool(a.atom)})
		candidates = append(candidates, a.operand)
		if a.isOrder() && r.Bool(a.atom) {
			high = min(high, limit.real)
		} else if a.isOrder() {
			low = max(low, limit.real)
		}
	}
	v, _ := r.fit(wishes, append(candidates, cdl.Real((low+3*high)/4), cdl.Real((low+high)/2))...)
	return v
}

// text returns a string that fits the atoms of o, and is as like its hint as may be.
func (r *reader) text(o *opaque) cdl.Value {
	if o.parts != nil {
		return cdl.Text(r.readCase(o.parts[0]).String() + r.readCase(o.parts[1]).String())
	}
	var room [8]wish
	wishes := room[:0]
	for _, a := range o.answers {
		wishes = append(wishes, wish{a.probe, r.Bool(a.atom)})
	}
	for _, s := range o.searches {
		if r.Bool(s.needle.when) {
			wishes = append(wishes, wish{probe{s.op, cdl.Text(r.readCase(s.needle).String())}, r.Bool(s.atom)})
		}
	}
	for _, t := range o.twins {
		wishes = append(wishes, wish{probe{cdl.OpEqual, r.readCase(valueCase{kind: textCase, opaque: t.other})}, r.Bool(t.atom)})
	}
	start := o.hint
	if _, isNumber := r.number(start); isNumber {
		start = cdl.Text(cmp.Or(edit("", wishes, "", ""), "text"))
		if _, isNumber := r.number(start); isNumber {
			start = cdl.Text("text")
		}
	}
	if v, ok := r.fit(wishes, start); ok {
		return v
	}
	v, _ := r.fit(wishes, r.textCandidates(start.String(), wishes)...)
	return v
}

func (r *reader) textCandidates(start string, wishes []wish) (candidates []cdl.Value) {
	texts := slices.Clone(r.falseTexts())
	bases := []string{start, start + "_", "text", "_", "~"}
	for _, w := range wishes {
		switch text := w.operand.String(); {
		case w.op == cdl.OpEqual && w.holds:
			return []cdl.Value{w.operand}
		case w.isOrder():
			bases = append(bases, text, text+"!", "!")
		}
	}
	for _, base := range bases {
		texts = append(texts, edit(base, wishes, "", ""))
	}
	texts = append(texts, edit(start, wishes, "", "_"), edit(start, wishes, "_", ""), edit(start, wishes, "_", "_"))
	for _, text := range append(texts, edit(start, wishes, "", "")) {
		if _, isNumber := r.number(cdl.Text(text)); isNumber {
			text += " _"
		}
		candidates = append(candidates, cdl.Text(text))
	}
	return candidates
}

// edit takes the unwanted needles out of a string of flags, each with the rest
// of its word, and appends the wanted ones. Those that need not be whole words
// get the prefix and the suffix.
func edit(text string, wishes []wish, prefix, suffix string) string {
	for _, w := range wishes {
		n := newNeedle(w.op, w.operand.String())
		for w.isSearch() && !w.holds && n.text != "" && n.find(text) >= 0 {
			start := n.find(text)
			before, after := text[:start], text[start+len(n.text):]
			if !strings.HasPrefix(n.text, " ") {
				before = before[:strings.LastIndexByte(before, ' ')+1]
			}
			if !strings.HasSuffix(n.text, " ") {
				_, after, _ = strings.Cut(after, " ")
			}
			if text = before + after; after == "" {
				text = strings.TrimRight(text, " ")
			}
		}
	}
	for _, w := range wishes {
		if n := newNeedle(w.op, w.operand.String()); w.isSearch() && w.holds && n.find(text) < 0 {
			if text != "" && !strings.HasSuffix(text, " ") {
				text += " "
			}
			if !n.left {
				text += prefix
			}
			if text += n.text; !n.right {
				text += suffix
			}
		}
	}
	return text
}
