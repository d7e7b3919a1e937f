package analysis_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cdltool/analysis"
	"cdltool/cdl"
	"cdltool/cdl/repository"
	"cdltool/internal/test/cdltest"
	"cdltool/internal/test/testenv"
	"cdltool/semantics"
)

// Long chains make the explainer work in bulk. One runs with the source order, and one against it.
func TestCausesOfLongChains(t *testing.T) {
	const length = 120
	var script strings.Builder
	for i := range length {
		fmt.Fprintf(&script, "cdl_option DOWN%[1]d { requires DOWN%[2]d }\ncdl_option UP%[1]d { requires UP%[3]d }\n", i+1, i, i+2)
	}
	script.WriteString("cdl_option DOWN0 { calculated 0 }\n")
	p := semantics.Lower(&cdl.Configuration{Model: cdltest.Model(t, script.String())}, semantics.Options{})
	var dead []int
	for i := range p.Features {
		dead = append(dead, i)
	}
	explained := must(builtIn(t, p).Causes(t.Context(), dead))
	for _, causes := range [][]analysis.Cause{explained, must(builtIn(t, p).RootCauses(t.Context(), dead))} {
		var got []string
		for _, c := range causes {
			got = append(got, fmt.Sprint(p.Sentence(c.Root.Origin), ", ", len(c.Features)))
		}
		if want := []string{"DOWN0: calculated 0, 121", "UP120: requires UP121, 120"}; !slices.Equal(got, want) {
			t.Errorf("got the causes %q, want %q", got, want)
		}
	}
	for i, e := range explained[0].Explanations[:length] {
		if !e.Minimal || len(e.Reasons) != i+2 {
			t.Fatalf("DOWN%d has %d reasons (minimal: %v), want %d", i+1, len(e.Reasons), e.Minimal, i+2)
		}
	}
}

// The period of this board's clock is computed from five options, each of which could
// be a fraction, and has to be at least 1.
func TestAClockTreeIsExplained(t *testing.T) {
	r := must(repository.Open(testenv.Shared(t, "ecos", "3.0")))
	p := semantics.Lower(must(r.Configure(repository.Request{Target: "at91sam7sek"})), semantics.Options{})
	a := builtIn(t, p)
	limitsPeriod := func(r analysis.Reason) bool { return r.Property == "legal_values" && r.Text == "1 to 0xffff" }
	for _, name := range []string{"CYGNUM_HAL_ARM_AT91_CLOCK_SPEED", "CYGNUM_HAL_ARM_AT91_PLL_MULTIPLIER"} {
		feature, _ := p.Index(name)
		if e := must(a.Why(t.Context(), feature, false)); !e.Proved || !slices.ContainsFunc(e.Reasons, limitsPeriod) {
			t.Errorf("%s: got %+v, want the limits of the period among the reasons", name, e)
		}
	}
}

// The bus clock cannot be zero because of limits two steps up the tree. The tree has more
// to it, which the explanation has to leave out.
func TestAClockTreeIsExplainedInFewSteps(t *testing.T) {
	const tree = `
cdl_option CRYSTAL {flavor data; default_value 12000000}
cdl_option FACTOR {flavor data; legal_values 6 to 30000; default_value 12}
cdl_option PLL {flavor data; calculated {2 * FACTOR * CRYSTAL}; legal_values 275000000 to 290000000}
cdl_option CPU_DIVIDER {flavor data; legal_values 6 to 256; default_value 6}
cdl_option CPU {flavor data; calculated {PLL / CPU_DIVIDER}}
cdl_option USB_DIVIDER {flavor data; legal_values 1 to 8; default_value 6}
cdl_option USB {flavor data; calculated {PLL / USB_DIVIDER}}
cdl_option BUS_DIVIDER {flavor data; legal_values 1 2 4 8; default_value 1}
cdl_option BUS {flavor data; calculated {CPU / BUS_DIVIDER}}`
	p := semantics.Lower(&cdl.Configuration{Model: cdltest.Model(t, tree)}, semantics.Options{})
	bus, _ := p.Index("BUS")
	e := must(builtIn(t, p).Why(t.Context(), bus, false))
	var got []string
	for _, r := range e.Reasons {
		got = append(got, p.Features[r.Feature].Name+" "+r.Property)
	}
	slices.Sort(got)
	want := []string{"BUS calculated", "BUS_DIVIDER legal_values", "CPU calculated", "CPU_DIVIDER legal_values", "PLL legal_values"}
	if !e.Minimal || !slices.Equal(got, want) {
		t.Errorf("got %q (minimal: %v), want %q", got, e.Minimal, want)
	}
}

func TestTheLargestClockTreesAreDecidedWithoutZ3(t *testing.T) {
	r := must(repository.Open(testenv.Shared(t, "ecos", "2012")))
	for target, clock := range map[string]string{
		"ea2468": "CYGNUM_HAL_ARM_LPC24XX_ADC_CLK", "twr_k60n512": "CYGHWR_HAL_CORTEXM_KINETIS_CLK_PER_BUS",
	} {
		p := semantics.Lower(must(r.Configure(repository.Request{Target: target})), semantics.Options{})
		feature, _ := p.Index(clock)
		if found := must(builtIn(t, p).Core(t.Context())); len(found.Undecided) > 0 || !slices.Contains(found.Core, feature) {
			t.Errorf("%s: %d features are undecided, or %s is not core", target, len(found.Undecided), clock)
		}
	}
}
