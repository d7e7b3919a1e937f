package lint_test

import (
	"context"
	"slices"
	"testing"

	"cdltool/cdl/repository"
	"cdltool/internal/test/testenv"
	"cdltool/lint"
)

func TestSharingChangesNoFinding(t *testing.T) {
	repo, err := repository.Open(testenv.Shared(t, "ecos", "3.0"))
	if err != nil {
		t.Fatal(err)
	}
	find := func(ctx context.Context, target string, shared *lint.Shared) []lint.Finding {
		config, err := repo.Configure(repository.Request{Target: target})
		if err != nil {
			t.Fatal(err)
		}
		findings, err := lint.Model(ctx, config, lint.Options{Repository: repo, Shared: shared})
		if err != nil {
			t.Fatal(err)
		}
		return findings
	}
	var shared lint.Shared
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	find(ended, "pc", &shared) // which must leave nothing behind
	for _, target := range []string{"pc", "grg", "mac7100evb"} {
		got, want := find(t.Context(), target, &shared), find(t.Context(), target, nil)
		isSame := func(x, y lint.Finding) bool { return x.Pos == y.Pos && x.Message == y.Message }
		if len(want) == 0 || !slices.EqualFunc(got, want, isSame) {
			t.Errorf("%s: got %v, want %v", target, got, want)
		}
	}
}
