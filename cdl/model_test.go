package cdl

import (
	"slices"
	"strings"
	"testing"
)

func modelOfScripts(t *testing.T, texts ...string) (*Model, error) {
	t.Helper()
	var scripts []*Script
	for _, text := range texts {
		scripts = append(scripts, mustParseScript(t, text, LoadOptions{}))
	}
	return NewModel(scripts...)
}

func TestModelParents(t *testing.T) {
	for _, test := range []struct {
		scripts []string
		want    string
	}{
		{[]string{"cdl_package P {parent Q; cdl_option A {parent NONE}}", "cdl_package Q {}"}, "P<Q A< Q<"},
		{[]string{"cdl_package P {cdl_option A {}; cdl_option B {parent A}}"}, "P< A<P B<P"},
		{[]string{"cdl_package P {cdl_option B {parent A}}", "cdl_package Q {cdl_option A {}}"}, "P< B< Q< A<Q"},
		{[]string{"cdl_package P {cdl_component A {parent B}; cdl_component B {parent A}}"}, "P< A<B B<P"},
		{[]string{"cdl_package P {parent Q}", "cdl_package Q {parent P}"}, "P< Q<P"},
	} {
		m, err := modelOfScripts(t, test.scripts...)
		if err != nil {
			t.Fatal(err)
		}
		var links []string
		for i, n := range m.Nodes {
			link := n.Name + "<"
			if p := m.Parent(i); p >= 0 {
				link += m.Nodes[p].Name
			}
			links = append(links, link)
			if !slices.Contains(m.Children(m.Parent(i)), i) {
				t.Errorf("%q: %s is no child of its parent", test.scripts, n.Name)
			}
		}
		if got := strings.Join(links, " "); got != test.want {
			t.Errorf("%q: got %s, want %s", test.scripts, got, test.want)
		}
	}
}

func TestModelImplementors(t *testing.T) {
	m, err := modelOfScripts(t, "cdl_package P {implements I; implements I; implements P; implements NONE}", "cdl_interface I {}; cdl_option O {implements I}")
	if err != nil {
		t.Fatal(err)
	}
	if got := m.Implementors(1); len(m.Nodes) != 3 || !slices.Equal(got, []int{0, 0, 2}) || m.Implementors(0) != nil {
		t.Errorf("got %d nodes, implementors %v of I and %v of P", len(m.Nodes), got, m.Implementors(0))
	}
	if m.Version("P") != "current" || m.Version("O") != "" {
		t.Errorf("got versions %q and %q, want current and none", m.Version("P"), m.Version("O"))
	}
}

func TestModelNameClash(t *testing.T) {
	for _, first := range []string{"cdl_option A {}", "cdl_dialog A {display_proc {}; confirm_proc {}; cancel_proc {}}"} {
		_, err := modelOfScripts(t, first, "\ncdl_component A {}")
		if want := "x.cdl:2:1: A is already defined at x.cdl:1"; err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
