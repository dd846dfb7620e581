package classify

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// Rules are the user's own classes, and the classes to leave out.
type Rules struct{ classes, excluded []pattern }

// A pattern is a route, with or without a method, or else a name. In either, * stands for any text.
type pattern struct {
	option  string
	given   string
	method  string
	text    string // without the method
	isRoute bool
	hasMark bool
	used    bool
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
		p := pattern{option: option, given: given, text: strings.TrimSpace(given)}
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
	return (p.isRoute || p.text[0] == '*') && (p.method == "" || p.method == string(method)) && p.matcher.Match(path)
}

func (p *pattern) matchesName(name []byte) bool { return !p.isRoute && p.matcher.Match(name) }

// firstMatch returns the first pattern that matches, or nil, and marks all that do as used.
func firstMatch(patterns []pattern, matches func(*pattern) bool) (first *pattern) {
	for i := range patterns {
		if p := &patterns[i]; (first == nil || !p.used) && matches(p) {
			p.used = true
			first = cmp.Or(first, p)
		}
	}
	return first
}

func (r *Rules) classOfRequest(method, path []byte) *pattern {
	return firstMatch(r.classes, func(p *pattern) bool { return p.matchesRequest(method, path) })
}

func (r *Rules) classOfName(name []byte) *pattern {
	return firstMatch(r.classes, func(p *pattern) bool { return p.matchesName(name) })
}

// excludesRequest goes by the path itself, so that /assets/* is found among the static files.
func (r *Rules) excludesRequest(method, path []byte) bool {
	return firstMatch(r.excluded, func(p *pattern) bool { return !p.hasMark && p.matchesRequest(method, path) }) != nil
}

func (r *Rules) excludesName(name []byte) bool {
	return firstMatch(r.excluded, func(p *pattern) bool { return p.matchesName(name) }) != nil
}

// Excludes reports whether a class is to be left out.
func (r *Rules) Excludes(class string) bool {
	method, path, _ := cutRequest(nil, []byte(class))
	return firstMatch(r.excluded, func(p *pattern) bool {
		return path != nil && p.matchesRequest(method, path) || p.matchesName([]byte(class))
	}) != nil
}

// Unused returns a note for each pattern that has matched nothing.
func (r *Rules) Unused() (notes []fault.Note) {
	for _, p := range slices.Concat(r.classes, r.excluded) {
		if !p.used {
			notes = append(notes, fault.Notef("unmatched_pattern", p.option, "--%s %q matches no request.", p.option, p.given))
		}
	}
	return notes
}
