package export

import "strings"

var absNames = nameRules{
	feature: avoiding("Bool False Int String True", capitalized),
	helper: avoiding(`adds after allof assert await builtin case catch class core data def delta die duration else exception exclude
		export extends extension features finally foreach from get group hasfield if ifin ifout implements import in interface let
		local modifies module movecogto new null oneof opt original product productline recover removes require return root skip
		stateupdate suspend switch then this throw trait try type uses when while`, strings.ToLower),
}

func writeABS(out *page, o *outline) {
	tvlDialect{
		notation{contradiction: "!" + o.root.name, not: "!", and: "&&", or: "||", implies: "->", iff: "<->", end: ";"},
		"Bool", "Int", [...]string{allOf: "allof", oneOf: "oneof", someOf: "[1..*]"},
	}.write(out, o)
}
