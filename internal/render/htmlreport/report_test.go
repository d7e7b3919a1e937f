package htmlreport

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"testing"

	"cdltool/analysis"
	"cdltool/cdl/repository"
	"cdltool/internal/test/testenv"
	"cdltool/lint"
	"cdltool/logic"
	"cdltool/semantics"
	"cdltool/source"
)

func analyse(ctx context.Context, t *testing.T, p *logic.Problem) *Model {
	t.Helper()
	analyzer, err := analysis.New(p, analysis.Options{Solver: analysis.SAT})
	check(t, err)
	defer analyzer.Close()
	m, err := Analyse(ctx, analyzer, p, ExplainAll)
	check(t, err)
	return m
}

func render(t *testing.T, r *Report) []byte {
	t.Helper()
	var page bytes.Buffer
	check(t, r.Write(&page))
	return page.Bytes()
}

func reportOn(targets ...Target) *Report {
	return &Report{Heading: Heading{Title: "test"}, Targets: targets, Shorten: filepath.Base}
}

// example analyses a target of the example repository.
func example(t *testing.T, target string) *Model {
	t.Helper()
	repo, err := repository.Open(testenv.Root("testdata", "ecos"))
	check(t, err)
	config, err := repo.Configure(repository.Request{Target: target})
	check(t, err)
	return analyse(t.Context(), t, semantics.Lower(config, semantics.Options{}))
}

func exampleSweep(t *testing.T) *Report {
	return reportOn(Target{Name: "heron", Model: example(t, "heron")}, Target{Name: "stork", Err: errors.New("no script")}, Target{Name: "wren", Model: example(t, "wren")})
}

// flatProblem has a free feature for each name.
func flatProblem(names ...string) *logic.Problem {
	p := &logic.Problem{Terms: logic.NewTerms()}
	for _, name := range names {
		on := p.Terms.NewBool(name, "", false)
		p.Features = append(p.Features, logic.Feature{Name: name, Parent: logic.NoFeature, Active: logic.True, On: on, True: on})
	}
	return p
}

func force(p *logic.Problem, feature int, value bool, text string) {
	origin := logic.Origin{Feature: feature, Property: "requires", Text: text, Pos: p.Features[feature].Pos}
	p.Constraints = append(p.Constraints, logic.Constraint{Origin: origin, Holds: p.Features[feature].True.Is(value)})
}

func TestSameBytes(t *testing.T) {
	if !bytes.Equal(render(t, exampleSweep(t)), render(t, exampleSweep(t))) {
		t.Error("two runs gave different pages")
	}
}

func TestEffortGoesToDeadFeaturesFirst(t *testing.T) {
	p := flatProblem("CORE", "DEAD")
	force(p, 0, true, "on")
	force(p, 1, false, "off")
	analyzer, err := analysis.New(p, analysis.Options{Solver: analysis.SAT})
	check(t, err)
	defer analyzer.Close()
	for effort, want := range map[Effort]string{ExplainNone: "false false 2", 2: "false true 1", ExplainAll: "true true 0"} {
		m, err := Analyse(t.Context(), analyzer, p, effort)
		check(t, err)
		if got := fmt.Sprint(m.features[0].why != nil, m.features[1].why != nil, m.Unexplained); got != want {
			t.Errorf("effort %d: got %s, want %s", effort, got, want)
		}
	}
}

const (
	chosen  = `document.getElementById($("[role=tree]").getAttribute("aria-activedescendant")).querySelector(".name").textContent`
	focused = `document.activeElement.role ?? document.activeElement.ariaLabel ?? document.activeElement.textContent`
	figures = `$$(".figures a").map(a => a.textContent)`
	steps   = `$$(".chain code").map(step => step.textContent).join("; ")`
)

func TestInBrowser(t *testing.T) {
	b := startBrowser(t)
	for _, test := range []struct {
		name string
		run  func(*testing.T, *browser)
	}{
		{"keyboard", testKeyboard}, {"addresses", testAddresses}, {"sweep", testSweep}, {"markup stays text", testMarkup},
		{"no answer", testNoAnswer}, {"large", testLarge}, {"phone and dark", testPhone}, {"long text", testLongText},
		{"names of several packages", testSharedNames},
	} {
		t.Run(test.name, func(t *testing.T) {
			b.t = t
			test.run(t, b)
		})
	}
}

func testKeyboard(t *testing.T, b *browser) {
	r := reportOn(Target{Model: example(t, "wren")})
	r.Definers = map[string][]string{"CYGPKG_KERNAL": {"CYGPKG_OTHER"}}
	b.open(r, "", 1200)
	b.want(`$$(".figures a").slice(0, 2).map(a => a.textContent)`, "30features,7✕ dead")
	b.press("Tab Tab Enter")
	b.want(`$("[aria-current]").textContent`, "Features")
	b.press("/ b l o c k")
	b.want(`$("#search").value + $("[role=status]").textContent`, "block1 of 30 features")
	b.press("Enter")
	b.want(focused, "tree")
	b.want(chosen, "CYGSEM_IO_SERIAL_BLOCKING")
	b.want(`getComputedStyle($("[aria-selected=true]")).outlineStyle`, "solid")
	b.want(`$("[aria-selected=true] .badge").textContent`, "✕ dead")
	b.want(steps, "CYGSEM_IO_SERIAL_BLOCKING: active_if CYGPKG_KERNAL")
	b.want(`$(".chain .remark").textContent + "; " + $(".chain .place").textContent`, `CYGPKG_KERNAL is not loaded; CYGPKG_OTHER defines it ("ecosconfig add CYGPKG_OTHER"); serial.cdl:14`)
	b.want("location.hash", "#CYGSEM_IO_SERIAL_BLOCKING?q=block")

	b.press("ArrowLeft")
	b.want(chosen, "CYGPKG_IO_SERIAL")
	b.press("ArrowLeft")
	b.want(`$$("[role=treeitem]").map(row => row.ariaExpanded)`, "false")
	b.press("ArrowRight ArrowRight")
	b.want(`$("[aria-selected=true]").ariaLevel`, "2")
	b.press("Tab Tab")
	b.want(focused, "CYGPKG_IO_SERIAL")
	b.press("Enter")
	b.want(`$("[role=status]").textContent + " " + `+chosen, "30 features CYGPKG_IO_SERIAL")
	b.eval("history.back()")
	b.want(chosen, "CYGSEM_IO_SERIAL_BLOCKING")
}

func testAddresses(t *testing.T, b *browser) {
	b.open(reportOn(Target{Model: example(t, "wren")}), "#CYGINT_IO_SERIAL_DMA", 1200)
	b.want(chosen, "CYGINT_IO_SERIAL_DMA")
	b.want(`$(".detail .list:last-child code").textContent`, "CYGSEM_IO_SERIAL_ZERO_COPY: requires CYGINT_IO_SERIAL_DMA")
	b.follow("#/features?show=dead&package=CYGPKG_IO_SERIAL")
	b.want(`$("[role=status]").textContent`, "3 of 30 features")
	b.follow("#/causes")
	b.want(`$$(".group").find(g => g.textContent.includes("ZERO_COPY")).querySelector(".size").textContent`, "2")
	b.follow("#%E0%")
	b.want(`$("[role=alert]").textContent`, "%E0% is not loaded here.")
	b.follow("#/constructor")
	b.want(`$("[aria-current]").textContent`, "Summary")
}

func testSweep(t *testing.T, b *browser) {
	b.open(exampleSweep(t), "", 1200)
	b.want(`$$(".figures a").slice(1, 3).map(a => a.textContent)`, "5✕ dead,2◐ dead on some")
	b.follow("#CYGPKG_KERNEL_SMP")
	b.want(`$$(".detail h3").slice(0, 2).map(h => h.textContent + " " + h.nextSibling.textContent)`, "dead on 1 target wren,free on 1 target heron")
	b.follow("#/summary?target=stork")
	b.want(`$("main code").textContent`, "no script")
	b.follow("#/map?rows=differ")
	b.want(`$$("[role=rowheader]").map(h => h.textContent).sort()`, "CYGPKG_HAL,CYGPKG_KERNEL")
	b.eval(`$("[role=grid]").focus()`)
	b.press("ArrowDown ArrowRight")
	b.want(`$(".readout").textContent.replace(/of \d+/, "of N")`, "CYGPKG_KERNEL on wren: 2 of N features dead")
	b.press("Enter")
	b.want(`$$(".name.dead").map(name => name.textContent)`, "CYGSEM_KERNEL_DEEP_SLEEP,CYGPKG_KERNEL_SMP")
}

func testMarkup(t *testing.T, b *browser) {
	const markup = `</script></title><img src=x onerror="window.ran=1"><!-- ?#%&`
	p := flatProblem(markup, "__proto__", "/map")
	pos := source.Pos{File: markup, Line: 1}
	f := &p.Features[0]
	f.Title, f.Description, f.Kind, f.Type, f.Package, f.Pos = markup, markup, markup, markup, markup, pos
	force(p, 0, false, markup)
	m := analyse(t.Context(), t, p)
	m.Findings = []lint.Finding{{Code: markup, Name: markup, Message: markup, Pos: pos}}
	r := reportOn(Target{Name: markup, Model: m}, Target{Name: "other", Err: errors.New(markup)})
	r.Heading, r.Shorten = Heading{markup, []string{markup}, []string{markup}}, func(path string) string { return path }
	b.open(r, "", 1200)
	b.want(`$("h1").textContent`, markup)
	for _, path := range []string{"/summary", "/causes", "/lint", "/map", url.PathEscape(markup)} {
		b.follow("#" + path)
		b.want(fmt.Sprintf(`[$("main").textContent.includes(%q), $$("img").length, $$("script").length, window.ran]`, markup), "true,0,1,")
	}
	for _, name := range []string{markup, "__proto__", "/map"} {
		b.follow("#" + url.PathEscape(name) + "?target=" + url.QueryEscape(markup))
		b.want(chosen, name)
	}
}

func testNoAnswer(t *testing.T, b *browser) {
	p := flatProblem("A", "B")
	force(p, 0, true, "on")
	stopped, stop := context.WithCancel(t.Context())
	stop()
	b.open(reportOn(Target{Model: analyse(stopped, t, p)}), "#B", 1200)
	b.want(`$("[aria-selected=true] .badge").textContent`, "? undecided")

	force(p, 0, false, "off")
	b.open(reportOn(Target{Model: analyse(t.Context(), t, p)}), "", 1200)
	b.want(steps+`.split("; ").sort()`, "A: requires off,A: requires on")
	b.want(figures, "2features,0lint findings")

	b.open(reportOn(Target{Model: analyse(t.Context(), t, flatProblem())}), "", 1200)
	b.press("/ Enter")
	b.want(`$("[role=status]").textContent`, "0 features")
}

func testLarge(t *testing.T, b *browser) {
	m := &Model{Verdict: analysis.Satisfiable}
	for i := range 16000 {
		m.features = append(m.features, feature{definition: definition{Name: fmt.Sprint("F", i)}, state: free})
	}
	b.open(reportOn(Target{Model: m}), "#F9000", 1200)
	b.press("End")
	b.want(chosen, "F15999")
	b.want(`[$$("[role=treeitem]").length < 100, $("[aria-selected=true]").ariaPosInSet]`, "true,16000")
	b.want(`$("[aria-selected=true]").getBoundingClientRect().bottom <= $(".tree").getBoundingClientRect().bottom`, "true")
	b.press("/ f 1 5 9 9")
	b.want(`$("[role=status]").textContent`, "11 of 16,000 features")
}

func testLongText(t *testing.T, b *browser) {
	const name = "CYGNUM_DEVS_ETH_ARM_BOARD_CONTROLLER_RECEIVE_DESCRIPTORS_ETH1"
	p := flatProblem(name)
	p.Features[0].Description = "\n\t One line,\n\t and the next.\n\n\t Choose:\n\t - this"
	b.open(reportOn(Target{Model: analyse(t.Context(), t, p)}), "#"+name, 340)
	b.want(`$$(".description p").map(p => p.textContent).join("|")`, "One line, and the next.|Choose:|- this")
	const overhang = `Math.round($(".name bdi").getBoundingClientRect().%[1]s - $(".name").getBoundingClientRect().%[1]s)`
	b.want(fmt.Sprintf(overhang+" < 0", "left"), "true")
	b.want(fmt.Sprintf(overhang, "right"), "0")
}

func testSharedNames(t *testing.T, b *browser) {
	p := flatProblem("BOARD", "STARTUP@BOARD", "STARTUP@OTHER", "USER")
	p.Features[0].Package, p.Features[1].Package, p.Features[2].Package = "BOARD", "BOARD", "OTHER"
	p.Features[1].Parent, p.Features[2].Parent = 0, 0
	force(p, 3, false, "STARTUP")
	b.open(reportOn(Target{Model: analyse(t.Context(), t, p)}), "#STARTUP%40BOARD", 1200)
	b.want(`$$(".name").map(name => name.textContent)`, "BOARD,STARTUP,STARTUP@OTHER,USER")
	b.want(`$(".detail .list:last-child code").textContent`, "USER: requires STARTUP")
	b.eval(`$(".detail .list:last-child code a:last-child").click()`)
	b.want(`$("[role=status]").textContent`, "2 of 4 features")
}

func testPhone(t *testing.T, b *browser) {
	b.open(exampleSweep(t), "", 340)
	for _, path := range []string{"/summary", "/causes", "/lint", "/map", "CYGSEM_IO_SERIAL_ZERO_COPY"} {
		b.follow("#" + path)
		b.want("document.documentElement.scrollWidth <= innerWidth", "true")
	}
	for scheme, isDark := range map[string]bool{"light": false, "dark": true} {
		b.call("Emulation.setEmulatedMedia", object{"features": []object{{"name": "prefers-color-scheme", "value": scheme}}})
		b.want(`getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128`, fmt.Sprint(isDark))
	}
}
