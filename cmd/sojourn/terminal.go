package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/term"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// isHazard reports whether a character could drive a terminal or reorder a line.
func isHazard(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }

// printable spells out the hazards in text that came from a file.
func printable(text string) string {
	var b strings.Builder
	for _, r := range text { // a byte that is not UTF-8 becomes U+FFFD
		if isHazard(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// printableLines is printable for text whose line ends and tabs are meant.
func printableLines(text string) string {
	lines := strings.Split(strings.ReplaceAll(text, "\t", "    "), "\n")
	for i, line := range lines {
		lines[i] = printable(line)
	}
	return strings.Join(lines, "\n")
}

// printData writes data to standard output: exactly, unless that is a terminal.
func printData(content func(io.Writer) error) error {
	if isTerminal(os.Stdout) {
		content = spelledOut(content)
	}
	return content(os.Stdout)
}

// spelledOut returns content with its hazards spelled out.
func spelledOut(content func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		var data strings.Builder
		if err := content(&data); err != nil {
			return err
		}
		_, err := io.WriteString(w, printableLines(data.String()))
		return err
	}
}

// printJSON also escapes the hazards that encoding/json lets through.
func printJSON(value any) error {
	var data, safe bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	for _, r := range data.String() {
		if r != '\n' && isHazard(r) {
			fmt.Fprintf(&safe, `\u%04x`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	_, err := safe.WriteTo(os.Stdout)
	return err
}

// textWidth is the column at which sentences wrap, or 0 off a terminal, where a
// sentence stays on one line for grep.
func textWidth() int {
	const comfortable = 100
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil {
		return 0
	}
	return min(width, comfortable)
}
