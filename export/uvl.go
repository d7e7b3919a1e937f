package export

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// A UVL name in quotes can hold anything but a quote, a dot or a line break.
var uvlNames = nameRules{
	feature: func(name string) string {
		return cmp.Or(strings.NewReplacer(`"`, "_", ".", "_").Replace(plainLine(name)), "_")
	},
	helper: word,
}

var (
	uvlWord     = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)
	uvlKeywords = strings.Fields(`Arithmetic Boolean Integer Real String Type alternative as avg cardinality ceil constraint
		constraints false features floor imports include len mandatory namespace optional or sum true`)
)

func quoteUVL(name string) string {
	if uvlWord.MatchString(name) && !slices.Contains(uvlKeywords, name) {
		return name
	}
	return `"` + name + `"`
}

// writeUVL makes abstract features of the helpers, since an attribute in UVL is
// a constant.
func writeUVL(out *page, o *outline) {
	out.line(0, "features")
	out.comments(1, o.header...) // the grammar has no place for them before the first keyword
	out.line(1, "%s {abstract}", o.root.name)
	writeUVLGroups(out, 2, o.root)
	for _, kind := range []struct {
		isInteger     bool
		group, prefix string
	}{{true, "mandatory", "Integer "}, {false, "optional", ""}} {
		helpers := slices.DeleteFunc(slices.Clone(o.helpers), func(h helper) bool { return h.isInteger != kind.isInteger })
		if len(helpers) > 0 {
			out.line(2, "%s", kind.group)
		}
		for _, h := range helpers {
			out.line(3, "%s%s {abstract}%s", kind.prefix, quoteUVL(h.name), remark(h.note))
		}
	}
	if paragraphs := slices.Concat(limits(o.helpers), o.paragraphs); len(paragraphs) > 0 {
		out.line(0, "\nconstraints")
		notation{contradiction: "!" + o.root.name, not: "!", and: "&", or: "|", implies: "=>", iff: "<=>", quote: quoteUVL}.paragraphs(out, 1, paragraphs)
	}
}

// writeUVLGroups starts a new group wherever that keeps the children in order.
func writeUVLGroups(out *page, depth int, parent *node) {
	current := ""
	for _, n := range parent.children {
		group := [...]string{allOf: "optional", oneOf: "alternative", someOf: "or"}[parent.group]
		if parent.group == allOf && n.mandatory {
			group = "mandatory"
		}
		if group != current {
			out.line(depth, "%s", group)
			current = group
		}
		out.line(depth+1, "%s%s", quoteUVL(n.name), remark(n.note))
		writeUVLGroups(out, depth+2, n)
	}
}
