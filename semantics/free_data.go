package semantics

// The data of an option that has no constant list of legal values. It can be any number
// or string, which takes a dozen variables, and a repository has thousands of such options.

import (
	"cdltool/cdl"
	"cdltool/logic"
)

// freeData returns that of node i.
func (l *lowerer) freeData(i int) symbolic {
	n, hint := l.model.Nodes[i], l.start.nodes[i].Data
	switch {
	case l.mode == editable:
		return l.unknown(n.Name, "", hint)
	case !l.model.IsUnion() || len(l.model.Definitions(n.Name)) == 1:
		return l.unknown(n.Name, "", hint)
	}
	// Only one definition of a name is ever loaded, so they can all have the same data.
	data, ok := l.sharedData[n.Name]
	if !ok {
		data = l.unknown(n.Name, "", hint)
		for _, c := range data.cases {
			if c.kind == textCase {
				c.opaque.isShared = true
			}
		}
		l.sharedData[n.Name] = data
	}
	return data
}

// mendSearches returns the state after doing what libcdl's inference would about each
// unmet "requires is_substr(OPTION, text)": it appends the text. The formula cannot tell
// that a text is there if that text is computed from free data.
func (l *lowerer) mendSearches(state *evaluator, a *logic.Assignment) *evaluator {
	var mended *input
	for _, c := range state.conflicts {
		search := c.Exprs
		if c.Kind != ConflictRequires || len(search) != 1 || search[0].Op != cdl.OpIsSubstr || search[0].Args[0].Op != cdl.OpReference {
			return state
		}
		i, isLoaded := state.lookup(search[0].Args[0].Name)
		needle, err := state.eval(search[0].Args[1])
		if err != nil || !isLoaded || i >= len(l.model.Nodes) || l.nodes[i].choice.data.cases == nil || a.Bool(l.nodes[i].keep) {
			return state
		}
		if mended == nil {
			mended = state.input.clone()
		}
		wanted := []answer{{probe{cdl.OpIsSubstr, cdl.Text(needle.String())}, true}}
		mended.settings[i].data = cdl.Text(edit(mended.settings[i].data.String(), wanted, "", ""))
	}
	if mended == nil {
		return state
	}
	return mended.evaluate()
}
