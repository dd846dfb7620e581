package state

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

// What can be changed about a class, besides [KeySpeed].
const (
	KeyLoad = "load"
	KeyPool = "pool"
)

var classKeys = []string{KeySpeed, KeyLoad, KeyPool}

// FieldChosenClass names the list that says which class the controls are of.
const FieldChosenClass = "chosen-class"

// ClassField names the control of one key, for a class by its index in the result.
func ClassField(key string, class int) string { return ChangeField("class-"+key, class) }

func classSubject(name, key string) string { return "class:" + name + "." + key + "=" }

// OfClass reports whether a class has a change, by its index in the result.
func (c *Changes) OfClass(class int) bool {
	return slices.ContainsFunc(classKeys, func(key string) bool { return c.ByField[ClassField(key, class)] != "" })
}

func (c *Changes) listClasses(classes []engine.ClassResult) (changes []string) {
	for i := range classes {
		for _, key := range classKeys {
			if value := strings.TrimSpace(c.ByField[ClassField(key, i)]); value != "" {
				changes = append(changes, classSubject(classes[i].Name, key)+value)
			}
		}
	}
	return changes
}

// restoreClasses reverses listClasses, and returns the other changes. A name may hold commas and equals
// signs, so these never pass through the free text.
func (c *Changes) restoreClasses(changes []string, classes []engine.ClassResult) []string {
	return slices.DeleteFunc(slices.Clone(changes), func(change string) bool {
		for i := range classes {
			for _, key := range classKeys {
				if subject := classSubject(classes[i].Name, key); subjectOf(change) == subject {
					c.set(ClassField(key, i), change[len(subject):])
					return true
				}
			}
		}
		return false
	})
}

// stepPool moves the stepper of a class's own pool, if that is the field. Below 1 the class has none.
func (c *Changes) stepPool(field string, by int, classes []engine.ClassResult) {
	for i := range classes {
		if field != ClassField(KeyPool, i) {
			continue
		}
		servers, _ := strconv.Atoi(strings.TrimSpace(c.ByField[field])) // what is no number counts as none
		c.set(field, "")
		if servers+by > 0 {
			c.set(field, strconv.Itoa(servers+by))
		}
	}
}

// addToPools takes those of a sizing's additions that are to the pools of classes.
func (c *Changes) addToPools(servers map[string]int, queues []engine.QueueForecast, classes []engine.ClassResult) {
	for _, q := range queues {
		i := slices.IndexFunc(classes, func(class engine.ClassResult) bool { return class.Name == q.Class })
		if n := servers[q.Name]; n > 0 && i >= 0 {
			c.set(ClassField(KeyPool, i), strconv.Itoa(n))
			c.submitted = withFacts(c.submitted, classSubject(q.Class, KeyPool)) // which would win
			c.Others = withFacts(c.Others, classSubject(q.Class, KeyPool))
		}
	}
}
