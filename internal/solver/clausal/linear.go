package clausal

// A threshold of a sum is encoded as a decision diagram: take the parts that
// have few values one by one, and keep track of how much of the limit is left.
// For a count of Booleans that is the sequential counter. A sum with two or
// more wide parts becomes an unknown, in a normal form, so that x < y and
// y <= x share their atoms.

import (
	"cmp"
	"math"
	"slices"

	"cdltool/logic"
)

// A decision diagram may have maxDiagram edges, or edgesPerPart for each part if that is more.
const (
	maxDiagram   = 1 << 16
	edgesPerPart = 8
)

// A linearForm is a constant plus multiples of terms, sorted by term.
type linearForm struct {
	constant int64
	parts    []multiple
}

type multiple struct {
	factor int64
	term   logic.Int
}

var (
	add      = logic.OpSum.Apply
	multiply = logic.OpMul.Apply
)

func (e *Encoder) linearForm(n logic.Int) linearForm {
	form, ok := e.forms[n]
	if ok {
		return form
	}
	t := e.terms
	op, operands := t.Op(n.Term()), t.Ints(n.Term())
	include := func(factor int64, operand logic.Int) {
		inner := e.linearForm(operand)
		form.constant = add(form.constant, multiply(factor, inner.constant))
		for _, part := range inner.parts {
			form.parts = append(form.parts, multiple{multiply(factor, part.factor), part.term})
		}
	}
	switch {
	case op == logic.OpConst:
		form.constant, _ = t.Constant(n)
	case op == logic.OpSum:
		for _, operand := range operands {
			include(1, operand)
		}
		form.parts = collect(form.parts)
	case op == logic.OpMul && t.Op(operands[0].Term()) == logic.OpConst:
		include(t.Bounds(operands[0]).Min, operands[1])
	default:
		form.parts = []multiple{{1, n}}
	}
	e.forms[n] = form
	return form
}

// collect sorts parts and adds up those with the same term.
func collect(parts []multiple) []multiple {
	slices.SortFunc(parts, func(a, b multiple) int { return cmp.Compare(a.term, b.term) })
	merged := parts[:0]
	for _, part := range parts {
		if last := len(merged) - 1; last >= 0 && merged[last].term == part.term {
			merged[last].factor = add(merged[last].factor, part.factor)
		} else {
			merged = append(merged, part)
		}
	}
	return slices.DeleteFunc(merged, func(part multiple) bool { return part.factor == 0 })
}

// linearAtMost is pushThreshold for a sum or a multiple.
func (e *Encoder) linearAtMost(n logic.Int, limit int64, cases int) (logic.Bool, bool) {
	form := e.linearForm(n)
	var divisor int64
	for _, part := range form.parts {
		if logic.Overflowed(part.factor) {
			return logic.False, false
		}
		divisor = gcd(divisor, part.factor)
	}
	limit = add(limit, multiply(-1, form.constant))
	if logic.Overflowed(limit) && form.constant != 0 && (len(form.parts) > 1 || divisor > 1) {
		return logic.False, false // the parts could add up to more than the limit can say
	}
	if b, ok := e.diagram(form.parts, limit, cases); ok {
		return b, true
	}
	if form.parts[0].factor < 0 {
		divisor = -divisor
	}
	scaled := make([]logic.Int, len(form.parts))
	for i, part := range form.parts {
		scaled[i] = e.terms.Scale(part.factor/divisor, part.term)
	}
	normal := e.terms.Sum(scaled...)
	if normal == n {
		return logic.False, false
	}
	return e.multipleAtMost(multiple{divisor, normal}, limit, cases), true
}

func (e *Encoder) multipleAtMost(m multiple, limit int64, cases int) logic.Bool {
	if m.factor < 0 { // -x <= limit is the negation of x <= -limit-1, which is ^limit
		return e.multipleAtMost(multiple{-m.factor, m.term}, ^limit, cases).Not()
	}
	floor := limit / m.factor
	if limit%m.factor < 0 {
		floor--
	}
	return e.atMost(m.term, floor, cases)
}

// A layer of a diagram holds what can be left of the limit before its part.
type layer struct {
	part   multiple
	values []int64     // of the part, factor included, increasing
	rest   logic.Range // of the sum of this part and all later ones
	left   []int64     // sorted; only those that rest does not settle
	holds  []logic.Bool
}

func (l *layer) settles(left int64) bool { return l.rest.Max <= left || l.rest.Min > left }

func (l *layer) atMost(left int64) logic.Bool {
	if l.settles(left) {
		return logic.True.Is(l.rest.Max <= left)
	}
	i, _ := slices.BinarySearch(l.left, left)
	return l.holds[i]
}

// diagram returns "the sum of parts <= limit", unless that would be too large.
func (e *Encoder) diagram(parts []multiple, limit int64, cases int) (logic.Bool, bool) {
	layers, ok := e.layers(parts)
	if !ok || !spread(layers, limit) {
		return logic.False, false
	}
	last := &layers[len(layers)-1]
	if len(parts) > 1 && len(last.left) > 1 {
		cases *= len(last.left)
		if last.values == nil && cases > maxCases {
			return logic.False, false
		}
	}
	for _, left := range last.left {
		last.holds = append(last.holds, e.multipleAtMost(last.part, left, cases))
	}
	var options []logic.Bool
	for i := len(layers) - 2; i >= 0; i-- {
		l := &layers[i]
		for _, left := range l.left {
			options = options[:0]
			for _, value := range l.values {
				if rest := layers[i+1].atMost(add(left, -value)); rest != logic.False {
					options = append(options, e.terms.And(e.multipleAtMost(l.part, value, 1), rest))
				}
			}
			l.holds = append(l.holds, e.terms.Or(options...))
		}
	}
	return layers[0].atMost(limit), true
}

// layers orders the parts so that only the last can have many values.
func (e *Encoder) layers(parts []multiple) ([]layer, bool) {
	var layers, wide []layer
	for _, part := range parts {
		l := layer{part: part}
		for _, value := range e.values.Of(part.term) {
			l.values = append(l.values, max(multiply(part.factor, value), -math.MaxInt64))
		}
		slices.Sort(l.values)
		if l.values == nil {
			wide = append(wide, l)
		} else {
			layers = append(layers, l)
		}
	}
	if len(parts) == 0 {
		return []layer{{}}, true
	}
	layers = append(layers, wide...)
	var rest logic.Range
	for i := len(layers) - 1; i >= 0; i-- {
		part := layers[i].part
		rest = logic.OpSum.Bounds(rest, logic.OpMul.Bounds(logic.Exactly(part.factor), e.terms.Bounds(part.term)))
		layers[i].rest = rest
	}
	return layers, len(wide) <= 1
}

// spread fills in what can be left at each layer, unless there is too much.
func spread(layers []layer, limit int64) bool {
	left, edges := []int64{limit}, 0
	for i := range layers {
		l := &layers[i]
		slices.Sort(left)
		l.left = slices.DeleteFunc(slices.Compact(left), l.settles)
		edges += len(l.left) * len(l.values)
		if edges > max(maxDiagram, edgesPerPart*len(layers)) {
			return false
		}
		left = nil
		for _, before := range l.left {
			for _, value := range l.values {
				left = append(left, add(before, -value))
			}
		}
	}
	return true
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
