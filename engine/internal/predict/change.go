package predict

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// classPrefix starts the name of a class.
const classPrefix = "class:"

var (
	queueKeys = []string{"servers", "replicas", "speed", "balance"}
	classKeys = []string{"speed", "load", "pool"}
)

// A change is one NAME.KEY=VALUE, with the field that its key uses.
type change struct {
	name, key string
	ofClass   bool // the name is that of a class, and not of queues

	count    int
	relative bool
	factor   float64
	balance  model.Balance
}

// CheckChanges returns what is wrong with the form of any change.
func CheckChanges(changes []string) error {
	for _, text := range changes {
		if _, err := parseChange(text); err != nil {
			return err
		}
	}
	return nil
}

func isOfClass(text string) bool {
	c, _ := parseChange(text)
	return c.ofClass
}

func parseChange(text string) (change, error) {
	name, key, value, err := model.SplitFact("change", text)
	if err != nil {
		return change{}, err
	}
	c := change{name: name, key: strings.ToLower(key), relative: strings.HasPrefix(value, "+") || strings.HasPrefix(value, "-")}
	if class, is := strings.CutPrefix(name, classPrefix); is {
		c.name = strings.TrimSpace(class)
		c.ofClass = true
	}
	keys := queueKeys
	if c.ofClass {
		keys = classKeys
	}
	switch {
	case slices.Contains(keys, c.key):
	case slices.Contains(classKeys, c.key):
		return c, fault.NewOption(fault.BadValue, "change", "%q: %s is a key of a class, as in %q", text, c.key, classPrefix+text)
	default:
		return c, fault.NewOption(fault.BadValue, "change", "%q: the key is one of %s, not %q", text, strings.Join(keys, ", "), key)
	}
	between := func(least, most float64) bool {
		c.factor, err = strconv.ParseFloat(value, 64)
		return err == nil && c.factor >= least && c.factor <= most
	}
	within := func(least, most int) bool {
		c.count, err = strconv.Atoi(value)
		return err == nil && c.count <= most && (c.count >= least || c.relative && c.count >= -most)
	}
	var ok bool
	var allowed string
	switch c.key {
	case "servers":
		ok = within(1, limit.Servers)
		allowed = "a whole number from 1 to " + strconv.Itoa(limit.Servers) + ", or a step such as +1"
	case "replicas":
		ok = within(0, limit.Replicas)
		allowed = "a whole number up to " + strconv.Itoa(limit.Replicas) + ", or a step such as +1"
	case "speed":
		ok = between(1/limit.Speed, limit.Speed)
		allowed = "a factor from 0.000001 to 1000000, where 2 halves service times"
	case "balance":
		c.balance, _ = model.ParseBalance(value)
		ok = c.balance != model.AutoBalance
		allowed = "one of " + strings.Join(model.BalanceNames(), ", ")
	case "load":
		ok = between(0, 0) || between(1/limit.Speed, limit.Speed)
		allowed = "0, or a factor from 0.000001 to 1000000"
	case "pool":
		ok = !c.relative && within(1, limit.Servers)
		allowed = "a number of servers from 1 to " + strconv.Itoa(limit.Servers)
	}
	if !ok {
		return c, fault.NewOption(fault.BadValue, "change", "%q: %s is %s, not %q", text, c.key, allowed, value)
	}
	return c, nil
}
