package trace

import (
	"slices"
	"testing"
)

func TestLabelsFollowTheirTasksIntoOrderOfEntry(t *testing.T) {
	type row struct {
		task    string
		arrival int64
		class   string
	}
	for name, c := range map[string]struct {
		rows []row
		want []string
	}{
		"a row each":         {[]row{{"", 30, "c"}, {"", 10, "a"}, {"", 40, "a"}, {"", 20, ""}}, []string{"a", "", "c", "a"}},
		"the first with one": {[]row{{"y", 50, ""}, {"x", 20, "a"}, {"y", 40, "b"}, {"x", 10, "later"}, {"z", 30, ""}}, []string{"a", "", "b"}},
		"an unfinished task": {[]row{{"x", Unobserved, "lost"}, {"z", 20, "c"}, {"y", 10, "b"}}, []string{"b", "c"}},
	} {
		b := Builder{Files: []string{"log"}}
		for _, r := range c.rows {
			added := Row{Arrival: r.arrival, Departure: max(r.arrival, 0) + 10, Queue: b.Queue([]byte("web"), nil), Task: NoTask}
			if r.task != "" {
				added.Task = b.Task([]byte(r.task))
			}
			b.Add(added)
			if r.class != "" {
				b.SetLabel("class", []byte(r.class))
			}
		}
		built, _, err := b.Build()
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		var got []string
		for task := range built.Tasks() {
			got = append(got, built.Label("class").Value(task))
		}
		if !slices.Equal(got, c.want) || built.Label("outcome") != nil {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
