package predict

import (
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// A change is one NAME.KEY=VALUE, with the field that its key uses.
type change struct {
	name, key string

	count    int
	relative bool
	speed    float64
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

func parseChange(text string) (change, error) {
	name, key, value, err := model.SplitFact("change", text)
	if err != nil {
		return change{}, err
	}
	c := change{name: name, key: strings.ToLower(key), relative: strings.HasPrefix(value, "+") || strings.HasPrefix(value, "-")}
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
		c.speed, err = strconv.ParseFloat(value, 64)
		ok = err == nil && c.speed >= 1/limit.Speed && c.speed <= limit.Speed
		allowed = "a factor from 0.000001 to 1000000, where 2 halves service times"
	case "balance":
		c.balance, _ = model.ParseBalance(value)
		ok = c.balance != model.AutoBalance
		allowed = "one of " + strings.Join(model.BalanceNames(), ", ")
	default:
		return c, fault.NewOption(fault.BadValue, "change", "%q: the key is one of servers, replicas, speed, balance, not %q", text, key)
	}
	if !ok {
		return c, fault.NewOption(fault.BadValue, "change", "%q: %s is %s, not %q", text, c.key, allowed, value)
	}
	return c, nil
}
