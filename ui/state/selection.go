package state

import (
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

// The names of the fields that state facts about the selected queue.
const (
	FieldQueueDiscipline = "queue-discipline"
	FieldQueueServers    = "queue-servers"
	FieldQueueService    = "queue-service"
	FieldQueueScope      = "queue-scope"
)

// WholeTier is the scope of facts that hold for every replica.
const WholeTier = "tier"

// A Selection is the queue whose detail is on show, and what the user knows of it, as typed.
type Selection struct {
	Queue                               int // its place in the result, from 1; 0 for none
	Discipline, Servers, Service, Scope string
	Problem                             string
}

// selectQueue starts from what is already stated of the queue, or else of its tier.
func (s *State) selectQueue(place string) {
	n, err := strconv.Atoi(place)
	s.Selection = Selection{}
	if err != nil || s.Result == nil || n < 1 || n > len(s.Result.Queues) {
		return
	}
	stated := func(name, scope string) Selection {
		about := func(key string) string { return factAbout(s.Settings.Facts, name, key) }
		return Selection{Queue: n, Discipline: about("discipline"), Servers: about("servers"), Service: about("service"), Scope: scope}
	}
	q := s.loggedQueue(n)
	s.Selection = stated(q.Name, "")
	if s.Selection == (Selection{Queue: n}) && q.Tier != q.Name {
		s.Selection = stated(q.Tier, WholeTier)
	}
}

// loggedQueue has the log's names even while aliases are on show.
func (s *State) loggedQueue(place int) engine.QueueResult {
	if s.Logged != nil {
		return s.Logged.Queues[place-1]
	}
	return s.Result.Queues[place-1]
}

func (c *Selection) text(field string) *string {
	return map[string]*string{
		FieldQueueDiscipline: &c.Discipline, FieldQueueServers: &c.Servers, FieldQueueService: &c.Service, FieldQueueScope: &c.Scope,
	}[field]
}

// stateFacts writes the form into the settings, and analyses again.
func (s *State) stateFacts() Effect {
	c := &s.Selection
	if c.Queue == 0 {
		return Effect{}
	}
	servers := strings.TrimSpace(c.Servers)
	if _, err := whole(servers, "the servers must be a whole number above 0"); err != nil && servers != "auto" {
		c.Problem = err.Error()
		return Effect{}
	}
	q := s.loggedQueue(c.Queue)
	facts := func(name, discipline, servers, service string) []string {
		return []string{name + ".discipline=" + discipline, name + ".servers=" + servers, name + ".service=" + service}
	}
	name := q.Name
	if c.Scope == WholeTier {
		name = q.Tier
		s.Settings.Facts = withFacts(s.Settings.Facts, facts(q.Name, "", "", "")...)
	}
	s.Settings.Facts = withFacts(s.Settings.Facts, facts(name, c.Discipline, servers, c.Service)...)
	return s.apply()
}
