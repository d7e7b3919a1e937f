package lint

// That an expression can fail is shown by making it fail. The trials start from
// the configuration as it is and change one value, and only to something that a
// declaration offers: off, or a legal value. A number without legal_values could
// also be set to a word, but that would fault nearly every sum, so it is not tried.

import (
	"cmp"
	"context"
	"slices"

	"cdltool/cdl"
	"cdltool/semantics"
)

// A trial is one change of a configuration.
type trial struct {
	node    int
	enabled bool
	data    cdl.Value
}

// tryValues reports what goes wrong in a configuration, and makes trials for the
// nodes that have not been tried. It reports whether it has found the configuration valid.
func (l *linter) tryValues(ctx context.Context, config *cdl.Configuration, tried map[*cdl.Node]bool) (isValid bool) {
	if !l.Wants(EvalError) && !l.Wants(IllegalDefault) || ctx.Err() != nil {
		return false
	}
	m := config.Model
	var where string
	if config.Target != "" {
		where = " on " + config.Target
	}
	edges := dependencies(m)
	isOwnFault := func(c semantics.Conflict) bool {
		return c.Exprs != nil && (config.Target != "" || !dependsOnAbsent(m, edges, c))
	}
	reportFailures := func(state *semantics.State, when string) {
		for _, c := range state.Conflicts {
			if c.Kind == semantics.ConflictEval && isOwnFault(c) {
				name := m.Nodes[c.Feature].Name
				l.report(EvalError, name, c.Pos, "the %s of %s fails%s: %s", c.Property, name, when, c.Cause)
			}
		}
	}
	start := semantics.Evaluate(config, l.Scope.Semantics)
	reportFailures(start, where)
	for _, c := range start.Conflicts {
		n := m.Nodes[c.Feature]
		_, given := config.Values[n.Name]
		if c.Kind == semantics.ConflictLegalValues && n.Default != nil && !given && isOwnFault(c) {
			l.report(IllegalDefault, n.Name, n.Default.Pos, "%s defaults to %s%s, outside its legal_values %s", n.Name, start.Nodes[c.Feature].Data.Literal(), where, c.Text)
		}
	}
	try := start.Trials()
	for _, t := range planTrials(start, edges, tried) {
		if ctx.Err() != nil || !l.Wants(EvalError) {
			break
		}
		n := m.Nodes[t.node]
		value := t.data.Literal()
		if !t.enabled {
			value = "disabled"
		} else if !n.Flavor.HasData() {
			value = "enabled"
		}
		reportFailures(try(t.node, t.enabled, t.data), where+" when "+n.Name+" is "+value)
	}
	return len(start.Conflicts) == 0
}

// planTrials changes everything that a divisor depends on, since that may make it
// zero. Any other operand fails only if it is no number, so for it only its own
// legal values that are not integers are tried.
func planTrials(start *semantics.State, edges [][]fact, tried map[*cdl.Node]bool) (trials []trial) {
	m := start.Model
	divisors, operands := divisorsAndOperands(m.Nodes, tried)
	for _, i := range inputs(m, edges, divisors) {
		trials = append(trials, trialsOf(i, m.Nodes[i], start.Nodes[i])...)
	}
	slices.Sort(operands)
	for _, name := range slices.Compact(operands) {
		if i, ok := m.Index(name); ok {
			trials = append(trials, slices.DeleteFunc(trialsOf(i, m.Nodes[i], start.Nodes[i]), func(t trial) bool {
				_, isInteger := t.data.Integer()
				return isInteger || !t.enabled
			})...)
		}
	}
	return trials
}

// dependsOnAbsent reports whether a conflict of scripts without a target may
// come from the absence of other packages, which define or implement its inputs.
func dependsOnAbsent(m *cdl.Model, edges [][]fact, c semantics.Conflict) bool {
	names := append(cdl.Names(c.Exprs), m.Nodes[c.Feature].Name)
	return anyUndefined(m, names) || slices.ContainsFunc(inputs(m, edges, names), func(i int) bool {
		n := m.Nodes[i]
		return n.Kind == cdl.KindInterface || mentionsOutside(m, &cdl.Node{ActiveIf: n.ActiveIf, Default: n.Default, Calculated: n.Calculated})
	})
}

// divisorsAndOperands returns the names in the divisors of the nodes that have not
// been tried, and the names that some other operator needs to be numbers.
func divisorsAndOperands(nodes []*cdl.Node, tried map[*cdl.Node]bool) (divisors, operands []string) {
	for _, n := range nodes {
		if tried[n] {
			continue
		}
		for _, p := range statements(n) {
			for e := range subexpressions(p) {
				if e.Op == cdl.OpDivide || e.Op == cdl.OpRemainder {
					divisors = append(divisors, cdl.Names(e.Args[1:])...)
				}
				if cdl.OpBitNot <= e.Op && e.Op <= cdl.OpBitOr && e.Op != cdl.OpConcat && e.Op != cdl.OpEqual && e.Op != cdl.OpNotEqual {
					operands = append(operands, cdl.Names(e.Args)...)
				}
			}
		}
	}
	return divisors, operands
}

// inputs returns the named nodes and those that they depend on, the nearest first.
func inputs(m *cdl.Model, edges [][]fact, names []string) (nodes []int) {
	var queue []fact
	for _, name := range names {
		if i, ok := m.Index(name); ok {
			queue = append(queue, activityOf(i), valueOf(i))
		}
	}
	for seen := map[fact]bool{}; len(queue) > 0; queue = queue[1:] {
		if f := queue[0]; !seen[f] {
			if !seen[activityOf(f.node())] && !seen[valueOf(f.node())] {
				nodes = append(nodes, f.node())
			}
			seen[f] = true
			queue = append(queue, edges[f]...)
		}
	}
	return nodes
}

// trialsOf returns the changes that the declaration of a node invites: the switch,
// the constants of its legal_values, and a 0 inside one of their ranges.
func trialsOf(i int, n *cdl.Node, now semantics.NodeState) (trials []trial) {
	if n.Calculated != nil || n.Kind == cdl.KindInterface || n.Kind == cdl.KindPackage {
		return nil
	}
	if n.Flavor.HasBool() && (now.Enabled || !n.Flavor.HasData()) {
		trials = append(trials, trial{i, !now.Enabled, now.Data})
	}
	if n.LegalValues == nil || !n.Flavor.HasData() {
		return trials
	}
	for _, x := range n.LegalValues.Exprs() {
		if x.Op == cdl.OpConstant {
			trials = append(trials, trial{i, true, x.Value})
		}
	}
	for _, item := range n.LegalValues.Items {
		if item.To != nil && sign(item.From)*sign(item.To) < 0 {
			trials = append(trials, trial{i, true, cdl.Int(0)})
		}
	}
	return trials
}

// sign returns that of a literal number, and 0 for anything else.
func sign(x *cdl.Expr) int {
	if x.Op == cdl.OpNegate {
		return -sign(x.Args[0])
	}
	if n, ok := x.Value.Number(); ok && x.Op == cdl.OpConstant {
		return cmp.Compare(n, 0)
	}
	return 0
}
