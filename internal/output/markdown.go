package output

import (
	"bufio"
	"strings"
	"unicode"
)

func writeMarkdown(w *bufio.Writer, r *Result) error {
	writeRow := func(cells []string) { w.WriteString("| " + strings.Join(cells, " | ") + " |\n") }
	hasTable := len(r.Table.Rows) > 0
	if hasTable {
		var rule []string
		for _, column := range r.Table.Columns {
			if column.Kind == Number {
				rule = append(rule, "--:")
			} else {
				rule = append(rule, "---")
			}
		}
		writeRow(r.Table.names())
		writeRow(rule)
		for _, row := range r.Table.Rows {
			writeRow(mapCells(row, markdownText))
		}
	}
	for i, line := range r.Summary {
		if hasTable || i > 0 {
			w.WriteByte('\n')
		}
		w.WriteString(markdownText(line) + "\n")
	}
	return nil
}

// markdownText escapes inline markup. An underscore inside a word is none, so
// most names stay as they are.
func markdownText(s string) string {
	runes := []rune(Printable(s))
	inWord := func(i int) bool {
		return 0 <= i && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	var text strings.Builder
	for i, r := range runes {
		if strings.ContainsRune("\\`*[]<>|&~$#", r) || r == '_' && !(inWord(i-1) && inWord(i+1)) {
			text.WriteByte('\\')
		}
		text.WriteRune(r)
	}
	return text.String()
}
