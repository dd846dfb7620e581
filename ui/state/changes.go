package state

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

// What can be changed about a tier. Each is a key of the command's --change.
const (
	KeyReplicas = "replicas"
	KeyServers  = "servers"
	KeySpeed    = "speed"
	KeyBalance  = "balance"
)

var changeKeys = []string{KeyReplicas, KeyServers, KeySpeed, KeyBalance}

const changePrefix = "change-"

// ChangeField names the control of one key, for a tier by its index in [Tiers].
func ChangeField(key string, tier int) string { return changePrefix + key + "-" + strconv.Itoa(tier) }

// Changes are how the system of a forecast differs from the recorded one.
type Changes struct {
	// ByField holds the controls of tiers and classes as typed. An empty one is as recorded.
	ByField map[string]string
	// Others is free text, for single queues. It counts once it is submitted, since half a change is an error.
	Others    string
	submitted string
}

// Any reports whether there is something to undo.
func (c *Changes) Any() bool { return len(c.ByField) > 0 || c.Others != "" || c.submitted != "" }

func (c *Changes) set(field, value string) {
	if c.ByField == nil {
		c.ByField = map[string]string{}
	}
	c.ByField[field] = value
	if value == "" {
		delete(c.ByField, field)
	}
}

// list is in the form of --change. What is said of a queue comes after its tier's, and so wins.
func (c *Changes) list(r *engine.Result) (changes []string) {
	for i, tier := range Tiers(r) {
		for _, key := range changeKeys {
			// A lone sign is a step that is being typed.
			if value := strings.TrimSpace(c.ByField[ChangeField(key, i)]); strings.Trim(value, "+-") != "" {
				changes = append(changes, tier.Name+"."+key+"="+value)
			}
		}
	}
	return slices.Concat(changes, c.listClasses(r.Classes), splitFacts(c.submitted))
}

// restore reverses list.
func (c *Changes) restore(changes []string, r *engine.Result) {
	typed := strings.Join(c.restoreClasses(changes, r.Classes), ", ")
	for i, tier := range Tiers(r) {
		for _, key := range changeKeys {
			c.set(ChangeField(key, i), factAbout(typed, tier.Name, key))
			typed = withFacts(typed, tier.Name+"."+key+"=")
		}
	}
	c.Others = typed
	c.submitted = typed
}

// step moves a stepper by one, up or down.
func (c *Changes) step(field string, by int, r *engine.Result) {
	c.stepPool(field, by, r.Classes)
	for i, tier := range Tiers(r) {
		switch field {
		case ChangeField(KeyReplicas, i):
			c.set(field, stepped(c.ByField[field], by, len(tier.Queues), true))
		case ChangeField(KeyServers, i):
			fewest, most, atLeast := tier.Servers()
			typed := c.ByField[field]
			if typed == "" && fewest != most && (by > 0 || fewest > 1) {
				typed = "+0" // unequal replicas move together
			}
			c.set(field, stepped(typed, by, most, fewest == most && !atLeast))
		}
	}
}

// stepped returns the next value of a stepper, which is empty on coming back to a recorded one that is exact.
func stepped(typed string, by, recorded int, exact bool) string {
	typed = strings.TrimSpace(typed)
	n, err := strconv.Atoi(typed)
	if err != nil {
		n = recorded
	} else if typed[0] == '+' || typed[0] == '-' {
		if n+by == 0 {
			return ""
		}
		return fmt.Sprintf("%+d", n+by)
	}
	n = max(n+by, 1)
	if n == recorded && exact {
		return ""
	}
	return strconv.Itoa(n)
}

// add takes a sizing's additions: into a tier's stepper where all its queues come to the same number.
func (c *Changes) add(additions []engine.Addition, queues []engine.QueueForecast, r *engine.Result) {
	servers := map[string]int{}
	for _, a := range additions {
		servers[a.Queue] = a.Servers
	}
	c.addToPools(servers, queues, r.Classes)
	for i, tier := range Tiers(r) {
		var numbers []int
		var facts []string
		overridden := false // by a change to one of its queues, to which a stepper would lose
		for _, q := range queues {
			if q.Tier != tier.Name {
				continue
			}
			overridden = overridden || strings.Contains(c.submitted, q.Name+"."+KeyServers+"=")
			n := servers[q.Name]
			numbers = append(numbers, n)
			if n > 0 {
				facts = append(facts, q.Name+"."+KeyServers+"="+strconv.Itoa(n))
			}
		}
		if len(facts) > 0 && len(slices.Compact(numbers)) == 1 && !overridden {
			c.set(ChangeField(KeyServers, i), strconv.Itoa(numbers[0]))
		} else if len(facts) > 0 {
			c.submitted = withFacts(c.submitted, facts...)
			c.Others = c.submitted
		}
	}
}
