package classify

import (
	"maps"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// A word that is not a common one must recur, or it may be a secret that reads like a word.
	fewestSightings = 3
	// Few programs have more actions on one thing than this, and most tables have more rows.
	mostActions = 24
	// Phrases are more often titles than actions, so fewer of them make a position a value.
	mostPhrases = 7
	// Where a program lists its resources, as under /api, there may be this many.
	mostResources = 300
	// Among values at such a place, a word with one request in so many is taken for a resource.
	resourceShare = 50
)

const rareKey = string(finalName) + trace.RareClass

// A route is a shape on its way to a class.
type route struct {
	*shape
	method   string
	segments []string
	rare     bool
}

// group returns the key of each shape's class. It depends on the shapes' counts, and not on their order.
func group(shapes []shape) []string {
	keys := make([]string, len(shapes))
	routes := make([]route, len(shapes))
	var paths []*route
	for i := range shapes {
		s := &shapes[i]
		keys[i] = s.key
		if s.key[0] == foundPath || s.key[0] == declaredPath {
			method, path, _ := strings.Cut(s.key[1:], "/")
			routes[i] = route{shape: s, method: method, segments: strings.Split(path, "/")}
			paths = append(paths, &routes[i])
		}
	}
	groupFrom(paths, 0, "")
	for i, r := range routes {
		if r.rare {
			keys[i] = rareKey
		} else if r.shape != nil {
			keys[i] = r.key[:1] + r.method + "/" + strings.Join(r.segments, "/")
		}
	}
	groupNumbered(shapes, keys)
	return keys
}

// groupFrom settles one position of routes that agree before it, and then those after it.
func groupFrom(routes []*route, depth int, parent string) {
	routes = slices.DeleteFunc(routes, func(r *route) bool { return len(r.segments) <= depth })
	p := tallyPosition(routes, depth, parent)
	branches := map[string][]*route{}
	for _, r := range routes {
		segment, ok := p.settle(r.segments[depth])
		if !ok {
			r.rare = true
			continue
		}
		r.segments[depth] = segment
		branches[segment] = append(branches[segment], r)
	}
	for segment, branch := range branches {
		groupFrom(branch, depth+1, segment)
	}
}

// A sighting counts the requests with one segment at one position.
type sighting struct {
	requests, known int
	declared        bool
}

// A position is what routes that agree so far have next.
type position struct {
	seen        map[string]sighting
	known       int    // requests
	placeholder string // the most frequent; empty if there is none
	listing     bool   // of resources
	personal    bool   // what comes here names a person or is a secret
	open        bool   // it has too many words for them to be the program's own
}

func tallyPosition(routes []*route, depth int, parent string) position {
	parent = strings.ToLower(parent)
	p := position{seen: map[string]sighting{}, listing: depth == 0 || listsResources(parent), personal: personalWords[parent]}
	for _, r := range routes {
		s := p.seen[r.segments[depth]]
		s.requests += r.requests
		s.known += r.known
		s.declared = s.declared || r.key[0] == declaredPath
		p.seen[r.segments[depth]] = s
		p.known += r.known
	}
	var words, phrases, once int
	for _, segment := range slices.Sorted(maps.Keys(p.seen)) {
		s := p.seen[segment]
		switch {
		case segment == idMark || segment == nameMark:
			if s.known > p.seen[p.placeholder].known || p.placeholder == "" && s.known > 0 {
				p.placeholder = segment
			}
		case s.known > 0 && !isFixed(segment):
			words++
			phrases += boolCount(strings.Count(segment, "-") >= 2)
			once += boolCount(s.known < fewestSightings)
		}
	}
	if p.listing {
		p.open = words > mostResources || once > mostActions && 2*once > words
	} else {
		p.open = words > mostActions || phrases > mostPhrases
	}
	return p
}

// settle returns what stands for a segment in a class's name. It is not ok if the class is to be the rare one.
func (p *position) settle(segment string) (settled string, ok bool) {
	s := p.seen[segment]
	value := p.placeholder
	if value == "" {
		value = nameMark
	}
	switch {
	case (segment == idMark || segment == nameMark) && (p.open || p.personal):
		return value, true
	case isFixed(segment) && !p.open, isMark(segment), segment == "":
		return segment, true
	case p.open && p.listing && s.known >= fewestSightings && (isFixed(segment) || s.known*resourceShare >= p.known):
		return segment, true
	case p.open && isFixed(segment) && (p.listing || actionWords[strings.ToLower(segment)]):
		return segment, true
	case p.open:
		return value, true
	case s.declared:
		return segment, true
	case p.personal:
		return value, true
	case !p.listing && digitsIn(segment) > 2:
		return idMark, true
	case s.requests >= fewestSightings:
		return segment, true
	}
	return value, p.placeholder != "" && s.known > 0
}

// groupNumbered merges names that differ only in their numbers, where there are many.
func groupNumbered(shapes []shape, keys []string) {
	variants := map[string]int{}
	for i, s := range shapes {
		if s.key[0] == foundName {
			keys[i] = withoutNumbers(s.key)
			variants[keys[i]]++
		}
	}
	for i, s := range shapes {
		if s.key[0] == foundName && variants[keys[i]] <= mostActions {
			keys[i] = s.key
		}
	}
}

func withoutNumbers(name string) string {
	var b strings.Builder
	for i := range len(name) {
		if !isDigit(name[i]) {
			b.WriteByte(name[i])
		} else if i == 0 || !isDigit(name[i-1]) {
			b.WriteString(idMark)
		}
	}
	return b.String()
}
