package model

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/internal/words"
)

// SplitFact reads NAME.KEY=VALUE, which was given as the option.
func SplitFact(option, fact string) (name, key, value string, err error) {
	// Names hold dots and may hold equals signs; keys and values hold neither.
	equals := strings.LastIndex(fact, "=")
	dot := strings.LastIndex(fact[:max(equals, 0)], ".")
	if dot <= 0 {
		return "", "", "", fault.NewOption(fault.BadValue, option, "%q is not of the form NAME.KEY=VALUE, such as db.servers=2", fact)
	}
	return strings.TrimSpace(fact[:dot]), strings.TrimSpace(fact[dot+1 : equals]), strings.TrimSpace(fact[equals+1:]), nil
}

// Set applies a fact of the form NAME.KEY=VALUE, where NAME is a queue, a tier or *.
func (m *Model) Set(fact string) error {
	name, key, value, err := SplitFact("set", fact)
	if err != nil {
		return err
	}
	if cause := new(Queue).set(key, value); cause != "" {
		return fault.NewOption(fault.BadValue, "set", "%q: %s", fact, cause)
	}
	found := false
	for i := range m.Queues {
		if q := &m.Queues[i]; q.IsNamed(name) {
			q.set(key, value)
			found = true
		}
	}
	if !found {
		return fault.NewOption(fault.UnknownQueue, "set", "%q: no queue or tier is named %q; the queues are %s", fact, name, m.listQueues())
	}
	return nil
}

// IsNamed reports whether a fact's NAME covers the queue.
func (q *Queue) IsNamed(name string) bool { return name == "*" || name == q.Name || name == q.Tier }

// set stores one fact, or returns what is wrong with it.
func (q *Queue) set(key, value string) (cause string) {
	if strings.EqualFold(key, "priority") { // the names of classes keep their case
		return q.setPriority(readPriority(value))
	}
	var ok bool
	var allowed string
	switch value := strings.ToLower(value); strings.ToLower(key) {
	case "discipline":
		q.Discipline, ok = discipline.Parse(value)
		if q.Discipline.Unlimited() { // it overrides an earlier number of servers
			q.Servers = min(q.Servers, 1)
		}
		allowed = "one of auto, " + strings.Join(discipline.Names(), ", ")
	case "service":
		q.Family, ok = service.ParseFamily(value)
		allowed = "one of " + strings.Join(service.FamilyNames, ", ")
	case "servers":
		n, err := strconv.Atoi(value)
		q.Servers = n
		ok = value == "auto" || err == nil && n >= 1 && n <= limit.Servers
		allowed = "auto or a whole number from 1 to " + strconv.Itoa(limit.Servers)
	case "holds":
		i := slices.Index(holdingNames, value)
		q.Holding = Holding(max(i, 0))
		ok = i >= 0
		allowed = "true, false or auto"
	case "balance":
		q.Balance, ok = ParseBalance(value)
		allowed = "one of " + strings.Join(balanceNames, ", ")
	case "pooled":
		q.Pooled = value == "true"
		ok = value == "true" || value == "false"
		allowed = "true or false"
	default:
		return "the key is one of discipline, servers, service, holds, pooled, balance, priority, not " + strconv.Quote(key)
	}
	if !ok {
		return key + " is " + allowed + ", not " + strconv.Quote(value)
	}
	return ""
}

// listQueues names the first few queues, for a message.
func (m *Model) listQueues() string {
	var names []string
	for _, q := range m.Queues {
		names = append(names, q.Name)
	}
	return words.First(12, words.Quoted(names), ", ")
}
