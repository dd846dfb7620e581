package classify

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// Rules are the user's own classes, and the classes to leave out.
type Rules struct{ classes, excluded []pattern }

// A pattern is a route, with or without a method, or else a name. In either, * stands for any text.
type pattern struct {
	given   string
	method  string
	text    string // without the method
	isRoute bool
	hasMark bool
	matcher *regexp.Regexp
}

// NewRules compiles the patterns of --class and --exclude.
func NewRules(classes, excluded []string) (r Rules, err error) {
	r.classes, err = compilePatterns("class", classes, `[^/]+`)
	if err == nil {
		// To leave out /items/{id} is to leave out that class, and not /items/search.
		r.excluded, err = compilePatterns("exclude", excluded, `[{:<\[][^/]*`)
	}
	return r, err
}

var patternMarks = regexp.MustCompile(`\{[^{}/]*\}|/:\w+|\*+`)

func compilePatterns(option string, texts []string, value string) (patterns []pattern, err error) {
	for _, given := range texts {
		p := pattern{given: given, text: strings.TrimSpace(given)}
		if method, rest, _ := strings.Cut(p.text, " "); httpMethods[strings.ToUpper(method)] && strings.HasPrefix(strings.TrimSpace(rest), "/") {
			p.method = strings.ToUpper(method)
			p.text = strings.TrimSpace(rest)
		}
		p.isRoute = strings.HasPrefix(p.text, "/")
		switch bare := patternMarks.ReplaceAllString(p.text, ""); {
		case p.text == "":
			return nil, fault.NewOption(fault.BadValue, option, "--%s needs a route such as /users/{name}/repos or /assets/*, or a name", option)
		case len(p.text) > longestName || strings.ToValidUTF8(p.text, "") != p.text || strings.ContainsFunc(p.text, func(r rune) bool { return r < ' ' }):
			return nil, fault.NewOption(fault.BadValue, option, "--%s takes one line of text of at most %d bytes, not %.60q", option, longestName, given)
		case p.isRoute && strings.ContainsAny(bare, "{}"):
			return nil, fault.NewOption(fault.BadValue, option, "--%s %q has a brace without its partner; a placeholder is written as in /users/{name}", option, given)
		case p.isRoute && strings.ContainsAny(bare, "?# "), strings.Contains(bare, "://"):
			return nil, fault.NewOption(fault.BadValue, option, "--%s %q can never match: routes are compared without their host and query, as in \"GET /search\"", option, given)
		}
		p.compile(value)
		patterns = append(patterns, p)
	}
	return patterns, nil
}

func (p *pattern) compile(value string) {
	expression := "(?s)^"
	done := 0
	for _, at := range patternMarks.FindAllStringIndex(p.text, -1) {
		expression += regexp.QuoteMeta(p.text[done:at[0]])
		done = at[1]
		switch p.text[at[0]] {
		case '*':
			expression += ".*"
			continue
		case '/':
			expression += "/"
		}
		expression += value
		p.hasMark = true
	}
	rest := p.text[done:]
	if p.isRoute {
		expression += regexp.QuoteMeta(strings.TrimSuffix(rest, "/")) + "/?$"
	} else {
		expression += regexp.QuoteMeta(rest) + "$"
	}
	p.matcher = regexp.MustCompile(expression)
}

func (p *pattern) matchesRequest(method, path []byte) bool {
	return p.isRoute && (p.method == "" || p.method == string(method)) && p.matcher.Match(path)
}

func (r *Rules) classOfRequest(method, path []byte) *pattern {
	for i := range r.classes {
		if p := &r.classes[i]; p.matchesRequest(method, path) || p.text[0] == '*' && p.matcher.Match(path) {
			return p
		}
	}
	return nil
}

func (r *Rules) classOfName(name []byte) *pattern {
	for i := range r.classes {
		if p := &r.classes[i]; !p.isRoute && p.matcher.Match(name) {
			return p
		}
	}
	return nil
}

// excludesRequest goes by the path itself, so that /assets/* is found among the static files.
func (r *Rules) excludesRequest(method, path []byte) bool {
	return slices.ContainsFunc(r.excluded, func(p pattern) bool {
		return !p.hasMark && (p.matchesRequest(method, path) || p.text[0] == '*' && p.matcher.Match(path))
	})
}

// Excludes reports whether a class is to be left out.
func (r *Rules) Excludes(class string) bool {
	method, path, isRequest := cutRequest(nil, []byte(class))
	return slices.ContainsFunc(r.excluded, func(p pattern) bool {
		return isRequest && p.matchesRequest(method, path) || !p.isRoute && p.matcher.Match(bytes.TrimSpace([]byte(class)))
	})
}
