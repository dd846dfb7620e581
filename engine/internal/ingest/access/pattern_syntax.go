package access

import (
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// A logDirective is a log format as the user pasted it.
type logDirective struct {
	pattern string
	nginx   bool
	httpd   bool // it is certainly not Tomcat's
}

// parseLogDirective takes nginx's log_format, Apache's LogFormat or CustomLog, Tomcat's
// pattern attribute, the quoted part of any of them, or a bare pattern.
func parseLogDirective(text string) (logDirective, error) {
	text = strings.TrimSpace(replaceEach(text, "\\\r\n", "", "\\\n", ""))
	words, closed := directiveWords(text)
	d := logDirective{nginx: strings.Contains(text, "$")}
	if len(words) == 0 {
		return d, fault.NewOption(fault.BadValue, "log-format", "--log-format is empty")
	}
	_, attribute, tomcat := strings.Cut(text, `pattern="`)
	switch first := strings.ToLower(words[0].text); {
	case tomcat && !d.nginx:
		attribute, _, closed = strings.Cut(attribute, `"`)
		d.pattern = attribute
	case first == "log_format":
		for i, word := range words[1:] {
			if isName := i == 0 && !strings.Contains(word.text, "$"); !isName && !strings.HasPrefix(word.text, "escape=") {
				d.pattern += word.text
			}
		}
		d.nginx = true
	case first == "logformat" && len(words) > 1:
		d = logDirective{pattern: words[1].text, httpd: true}
	case first == "customlog" && len(words) > 2:
		d = logDirective{pattern: words[2].text, httpd: true}
	case d.nginx && text[0] == '\'':
		for _, word := range words {
			d.pattern += word.text
		}
	case words[0].quoted && strings.Contains(words[0].text, " ") && (len(words) == 1 || len(words) == 2 && !strings.ContainsAny(words[1].text, "%$")):
		d.pattern = words[0].text
	default:
		d.pattern = replaceEach(text, `\"`, `"`, `\t`, "\t")
		closed = true
	}
	if !closed {
		return d, fault.NewOption(fault.BadValue, "log-format", "--log-format has a quote that is never closed")
	}
	if !d.nginx {
		d.pattern = strings.ReplaceAll(d.pattern, "&quot;", `"`)
	}
	d.pattern = strings.TrimSpace(d.pattern) // as lines are
	return d, nil
}

// replaceEach takes pairs of old and new. A strings.Replacer would add 10 KB to the WebAssembly.
func replaceEach(text string, pairs ...string) string {
	for i := 0; i < len(pairs); i += 2 {
		text = strings.ReplaceAll(text, pairs[i], pairs[i+1])
	}
	return text
}

type directiveWord struct {
	text   string
	quoted bool
}

// directiveWords splits a directive as both servers do, up to nginx's semicolon.
func directiveWords(text string) (words []directiveWord, closed bool) {
	for {
		text = strings.TrimLeft(text, " \t\r\n")
		switch {
		case text == "" || text[0] == ';':
			return words, true
		case text[0] == '#':
			_, text, _ = strings.Cut(text, "\n")
		case text[0] == '"' || text[0] == '\'':
			var word string
			word, text, closed = cutDirectiveQuote(text)
			if !closed {
				return append(words, directiveWord{text: word}), false
			}
			words = append(words, directiveWord{word, true})
		default:
			end := strings.IndexAny(text+" ", " \t\r\n;")
			words = append(words, directiveWord{text: text[:end]})
			text = text[end:]
		}
	}
}

func cutDirectiveQuote(text string) (inside, rest string, closed bool) {
	var b []byte
	for i := 1; i < len(text); i++ {
		c := text[i]
		if c == text[0] {
			return string(b), text[i+1:], true
		}
		if c == '\\' && i+1 < len(text) {
			if escape := strings.IndexByte(`"'\tn`, text[i+1]); escape >= 0 {
				c = "\"'\\\t\n"[escape]
				i++
			}
		}
		b = append(b, c)
	}
	return string(b), "", false
}
