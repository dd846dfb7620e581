package state

import (
	"strings"

	"github.com/sojourn/sojourn/engine"
)

// FieldRequestID names the field of the request to look up.
const FieldRequestID = "request-id"

// A Lookup is the search for one request of the result.
type Lookup struct {
	ID    string // as typed
	Found *engine.Request
	// Problem says why the last search found none.
	Problem string
}

// ask looks up the id that a link names, or else the one that was typed.
func (l *Lookup) ask(linked string) Effect {
	if linked != "" {
		l.ID = linked
		return Effect{Type: "look-up", Name: linked}
	}
	id := strings.TrimSpace(l.ID)
	if id == "" {
		l.Found = nil
		l.Problem = ""
		return Effect{}
	}
	return Effect{Type: "look-up", Name: id}
}
