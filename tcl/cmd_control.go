package tcl

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cdltool/source"
)

// A clause is one branch of an if command.
type clause struct{ test, body Word }

func cmdIf(in *Interp, args []Word) (string, error) {
	// The whole command is checked first, so that a slip in a late clause shows.
	clauses := make([]clause, 0, 4)
	for more := true; more; {
		if len(args) < 2 || len(args) == 2 && args[1].Text == "then" {
			return "", wrongArgs("if expr ?then? body ?elseif expr ?then? body ...? ?else? ?body?")
		}
		test := args[0]
		if args[1].Text == "then" {
			args = args[1:]
		}
		clauses, args = append(clauses, clause{test, args[1]}), args[2:]
		if more = len(args) > 0 && args[0].Text == "elseif"; more {
			args = args[1:]
		}
	}
	if len(args) > 0 && args[0].Text == "else" {
		if args = args[1:]; len(args) == 0 {
			return "", errors.New(`no script after "else"`)
		}
	}
	if len(args) > 1 {
		return "", errors.New(`extra words after the "else" clause`)
	}
	for _, c := range clauses {
		truth, err := in.condition(c.test)
		if err != nil {
			return "", err
		}
		if truth {
			return in.eval(c.body)
		}
	}
	if len(args) == 0 {
		return "", nil
	}
	return in.eval(args[0])
}

// iterate runs the body of a loop, and reports whether the loop goes on.
func (in *Interp) iterate(body Word) (bool, error) {
	_, err := in.eval(body)
	if j, ok := err.(*jump); ok && j.code != codeReturn {
		return j.code == codeContinue, nil
	}
	return err == nil, err
}

func cmdWhile(in *Interp, args []Word) (string, error) {
	return "", in.loop(args[0], args[1:2])
}

func cmdFor(in *Interp, args []Word) (string, error) {
	if _, err := in.eval(args[0]); err != nil {
		return "", err
	}
	return "", in.loop(args[1], []Word{args[3], args[2]})
}

func (in *Interp) loop(test Word, scripts []Word) error {
	for {
		if truth, err := in.condition(test); !truth || err != nil {
			return err
		}
		for _, script := range scripts {
			if more, err := in.iterate(script); !more {
				return err
			}
		}
	}
}

const foreachUsage = "varList list ?varList list ...? command"

func cmdForeach(in *Interp, args []Word) (string, error) {
	if len(args)%2 == 0 {
		return "", wrongArgs("foreach " + foreachUsage)
	}
	type binding struct{ names, values []Word }
	var bindings []binding
	rounds := 0
	for ; len(args) > 1; args = args[2:] {
		names, err := in.elements(args[0])
		if err != nil {
			return "", err
		}
		if len(names) == 0 {
			return "", errors.New("foreach has no variable")
		}
		values, err := in.elements(args[1])
		if err != nil {
			return "", err
		}
		bindings = append(bindings, binding{names, values})
		rounds = max(rounds, (len(values)+len(names)-1)/len(names))
	}
	for range rounds {
		for i := range bindings {
			b := &bindings[i]
			var err error
			if b.values, err = in.assign(b.names, b.values); err != nil {
				return "", err
			}
		}
		if more, err := in.iterate(args[0]); !more {
			return "", err
		}
	}
	return "", nil
}

func cmdSwitch(in *Interp, args []Word) (string, error) {
	opts, args, err := in.options(args, 2, "-exact", "-glob", "-regexp", "-nocase")
	if err != nil {
		return "", err
	}
	subject, cases := args[0].Text, args[1:]
	if len(cases) == 1 {
		if cases, err = in.elements(cases[0]); err != nil {
			return "", err
		}
	}
	if len(cases) == 0 || len(cases)%2 == 1 {
		return "", errors.New("switch wants pairs of a pattern and a body, with no comments between them")
	}
	if cases[len(cases)-1].Text == "-" {
		return "", fmt.Errorf("no body for pattern %q", brief(cases[len(cases)-2].Text))
	}
	for found := false; len(cases) > 0; cases = cases[2:] {
		found = found || len(cases) == 2 && cases[0].Text == "default"
		if !found {
			if found, err = in.matches(opts, "-exact", cases[0].Text, subject); err != nil {
				return "", err
			}
		}
		if found && cases[1].Text != "-" {
			return in.eval(cases[1])
		}
	}
	return "", nil
}

func cmdBreak(in *Interp, _ []Word) (string, error) {
	return "", &jump{code: codeBreak, at: in.current}
}

func cmdContinue(in *Interp, _ []Word) (string, error) {
	return "", &jump{code: codeContinue, at: in.current}
}

func cmdReturn(in *Interp, args []Word) (string, error) {
	j := &jump{code: codeReturn, at: in.current}
	for ; len(args) > 1; args = args[2:] {
		switch option, arg := args[0].Text, args[1].Text; option {
		case "-code":
			n, err := strconv.Atoi(arg)
			if err != nil {
				n = slices.Index(codeNames, arg)
			}
			if n < 0 || n >= len(codeNames) {
				return "", in.unsupported("the completion code %q", brief(arg))
			}
			j.then = code(n)
		case "-level", "-options":
			return "", in.unsupported("return %s", option)
		}
	}
	if len(args) == 1 {
		j.value = args[0].Text
	}
	return "", j
}

func cmdError(_ *Interp, args []Word) (string, error) {
	return "", errors.New(args[0].Text)
}

func cmdCatch(in *Interp, args []Word) (string, error) {
	if len(args) == 3 {
		return "", in.unsupported("the options variable of catch")
	}
	result, err := in.eval(args[0])
	if in.fatal != nil {
		return "", in.fatal
	}
	outcome := codeOK
	switch err := err.(type) {
	case *jump:
		outcome, result = err.code, err.value
	case *source.Error:
		outcome, result = codeError, err.Message
	}
	if len(args) == 2 {
		if err := in.set(args[1].Text, Word{Text: result}); err != nil {
			return "", err
		}
	}
	return strconv.Itoa(int(outcome)), nil
}

func cmdEval(in *Interp, args []Word) (string, error) {
	script, err := in.concat(args)
	if err != nil {
		return "", err
	}
	return in.eval(script)
}

// cmdPuts prints nothing: a script has no claim on the program's output.
func cmdPuts(in *Interp, args []Word) (string, error) {
	if len(args) > 1 && args[0].Text == "-nonewline" {
		args = args[1:]
	}
	switch channel := args[0].Text; {
	case len(args) > 2:
		return "", wrongArgs("puts ?-nonewline? ?channelId? string")
	case len(args) == 2 && channel != "stdout" && channel != "stderr":
		return "", in.abort("puts to channel %q is refused: a script may not use files", brief(channel))
	}
	return "", nil
}

func cmdSubst(in *Interp, args []Word) (string, error) {
	opts, args, err := in.options(args, 1, "-nobackslashes", "-nocommands", "-novariables")
	if err != nil {
		return "", err
	}
	if len(args) != 1 {
		return "", wrongArgs("subst ?-nobackslashes? ?-nocommands? ?-novariables? string")
	}
	p, err := in.newParser(args[0])
	if err != nil {
		return "", err
	}
	kinds := substitutions
	if opts.has("-nobackslashes") {
		kinds &^= backslash
		p.text = args[0].Text
	}
	if opts.has("-nocommands") {
		kinds &^= openBracket
	}
	if opts.has("-novariables") {
		kinds &^= dollar
	}
	w, err := p.substitute(0, 0, kinds)
	if j, ok := err.(*jump); ok {
		return "", in.unsupported("%s inside subst", codeNames[j.code])
	}
	return w.Text, err
}

// concat joins words as the concat command does. A single word stays as it is.
func (in *Interp) concat(words []Word) (Word, error) {
	if len(words) == 1 {
		return words[0], nil
	}
	text, err := cmdConcat(in, words)
	return words[0].derive(text), err
}

func cmdConcat(in *Interp, args []Word) (string, error) {
	var parts []string
	for _, w := range args {
		text := strings.TrimLeft(w.Text, whiteSpace)
		part := strings.TrimRight(text, whiteSpace)
		if len(part) < len(text) && strings.HasSuffix(part, `\`) {
			part = text[:len(part)+1]
		}
		if part != "" {
			parts = append(parts, part)
		}
	}
	return in.join(parts, " ")
}
