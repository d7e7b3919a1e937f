package semantics

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cdltool/cdl"
)

func TestGroups(t *testing.T) {
	for _, test := range []struct{ ofInterface, ofUser, want string }{
		{"", "", ""},
		{"requires 1 == I", "", "I 1..1"},
		{"requires { 1 >= I }", "", "I 0..1"},
		{"requires { I < 2 && I > 0 }", "", "I 1..1"},
		{"requires { I <= 2 }", "", ""},
		{"requires { I == 2 }", "", ""},
		{"requires { I != 1 }", "", ""},
		{"legal_values 0 to 1", "", "I 0..1"},
		{"flavor booldata ; requires 1 == I", "", "I 0..1"},
		{"", "requires I", "USER 1..3"},
		{"", "requires { 0 != I }", "USER 1..3"},
		{"", "requires { 0 < I }", "USER 1..3"},
		{"", "requires !I", ""},
		{"", "requires { I || A }", ""},
		{"", "active_if I", ""},
		{"", "requires { I <= 1 }", "USER 0..1"},
		{"active_if A", "requires { I <= 1 }", ""},
		{"flavor bool", "requires { I == 1 }", "USER 1..3"},
		{"requires { I <= 1 }", "requires I", "I 0..1"},
		{"requires { I <= 1 }", "requires { I == 1 }", "USER 1..1"},
	} {
		path := filepath.Join(t.TempDir(), "p.cdl")
		text := fmt.Sprintf(`cdl_package P {
			cdl_interface I { %s }
			cdl_option USER { %s }
			cdl_option A { implements I }
			cdl_option B { implements I }
			cdl_option C { implements I ; implements LONELY }
			cdl_interface LONELY { requires 1 == LONELY }
		}`, test.ofInterface, test.ofUser)
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		script, err := cdl.LoadScript(path, cdl.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		m, err := cdl.NewModel(script)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, g := range Lower(&cdl.Configuration{Model: m}, Options{}).Groups {
			got = append(got, fmt.Sprintf("%s %d..%d", m.Nodes[g.Owner].Name, g.Min, g.Max))
		}
		if got := strings.Join(got, ", "); got != test.want {
			t.Errorf("interface {%s}, user {%s}: got %q, want %q", test.ofInterface, test.ofUser, got, test.want)
		}
	}
}
