package classify

import (
	"strings"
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
	// At such a place, a word with one request in so many is taken for a resource.
	resourceShare = 50
)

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
	var requests int
	for i := range shapes {
		s := &shapes[i]
		keys[i] = s.key
		requests += int(s.Requests)
		if s.key[0] == foundPath || s.key[0] == declaredPath {
			method, path, _ := strings.Cut(s.key[1:], "/")
			routes[i] = route{shape: s, method: method, segments: strings.Split(path, "/")}
			paths = append(paths, &routes[i])
		}
	}
	groupFrom(paths, 0, "", requests)
	for i, r := range routes {
		if r.rare {
			keys[i] = rareKey
		} else if r.shape != nil {
			keys[i] = r.key[:1] + r.method + "/" + strings.Join(r.segments, "/")
		}
	}
	groupNumbered(shapes, keys)
	foldRareNames(shapes, keys, requests)
	numberHidden(shapes, keys)
	return keys
}

// groupFrom settles one position of routes that agree before it, and then those after it.
func groupFrom(routes []*route, depth int, parent string, requests int) {
	p := tallyPosition(routes, depth, parent)
	branches := map[string][]*route{}
	for _, r := range routes {
		segment, ok := p.settle(r.segments[depth], requests)
		if !ok {
			r.rare = true
			continue
		}
		r.segments[depth] = segment
		if len(r.segments) > depth+1 {
			branches[segment] = append(branches[segment], r)
		}
	}
	for segment, branch := range branches {
		groupFrom(branch, depth+1, segment, requests)
	}
}

// A sighting counts the requests with one segment at one position.
type sighting struct {
	Count
	declared bool
}

// A position is what routes that agree so far have next.
type position struct {
	seen        map[string]sighting
	known       int    // requests
	placeholder string // the most frequent; empty if there is none
	listing     bool   // of resources
	personal    bool   // what comes here names a person or is a secret
	open        bool   // it has too many words for them to be the program's own
	endless     bool   // too many even for a list of resources
}

// A variety counts distinct words.
type variety struct{ words, rare int }

func (v *variety) add(requests int32) {
	v.words++
	v.rare += boolCount(requests < fewestSightings)
}

// isEndless reports whether the words are values: too many for any program's list, or mostly new.
func (v variety) isEndless() bool {
	return v.words > mostResources || v.rare > mostActions && 2*v.rare > v.words
}

func tallyPosition(routes []*route, depth int, parent string) position {
	parent = strings.ToLower(parent)
	p := position{seen: map[string]sighting{}, listing: depth == 0 || listsResources(parent), personal: isPersonal(parent)}
	for _, r := range routes {
		s := p.seen[r.segments[depth]]
		s.Add(r.Count)
		s.declared = s.declared || r.key[0] == declaredPath
		p.seen[r.segments[depth]] = s
		p.known += int(r.Known)
	}
	switch ids, names := p.seen[idMark].Known, p.seen[nameMark].Known; {
	case names > ids:
		p.placeholder = nameMark
	case ids > 0:
		p.placeholder = idMark
	}
	var v variety
	var phrases int
	for segment, s := range p.seen {
		if s.Known > 0 && !isFixed(segment) {
			v.add(s.Known)
			phrases += boolCount(strings.Count(segment, "-") >= 2)
		}
	}
	p.endless = v.isEndless()
	p.open = p.endless || !p.listing && (v.words > mostActions || phrases > mostPhrases)
	return p
}

// settle returns what stands for a segment in a class's name. It is not ok if the class is to be the rare one.
func (p *position) settle(segment string, requests int) (settled string, ok bool) {
	s := p.seen[segment]
	value := p.placeholder
	if value == "" {
		value = nameMark
	}
	switch {
	case s.declared && (!p.endless || isMark(segment)):
		return segment, true
	case (segment == idMark || segment == nameMark) && (p.open || p.personal):
		return value, true
	case isMark(segment) && !startsWithOwnMark(segment): // a client can write anything between braces
		return idMark, true
	case isFixed(segment) && !p.open, isMark(segment), segment == "":
		return segment, true
	case p.open && p.listing && s.Known >= fewestSightings && int(s.Known)*resourceShare >= p.known:
		return segment, true
	case p.open && isFixed(segment) && (p.listing || actionWords[strings.ToLower(segment)]):
		return segment, true
	case p.open, p.personal:
		return value, true
	case !p.listing && (digitsIn(segment) > 2 || p.placeholder == idMark && digitsIn(segment) > 0):
		return idMark, true
	case s.Requests >= fewestSightings, p.listing && int(s.Known)*resourceShare >= requests:
		return segment, true
	}
	return value, p.placeholder != "" && s.Known > 0
}
