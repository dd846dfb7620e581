package saved

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	blockJobs = 8192
	// maxSeconds is beyond any date, and keeps nanoseconds within an int64.
	maxSeconds = 9e9
)

// An outline is all of a trace but its tasks.
type outline struct {
	Tasks      int        `json:"tasks"`
	Queues     []queue    `json:"queues"`
	Origin     int64      `json:"origin"`
	Resolution float64    `json:"resolution"`
	SampleRate float64    `json:"sample_rate,omitempty"`
	Counts     []interval `json:"counts,omitempty"`
	Labels     []label    `json:"labels,omitempty"`
}

type queue struct {
	Name string `json:"name"`
	Tier string `json:"tier"`
}

type interval struct {
	Start float64 `json:"start"`
	Tasks int64   `json:"tasks"`
}

type label struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

func outlineOf(t *trace.Trace) outline {
	o := outline{Tasks: t.Tasks(), Origin: t.Origin, Resolution: t.Resolution, SampleRate: t.SampleRate}
	for _, q := range t.Queues {
		o.Queues = append(o.Queues, queue(q))
	}
	for _, c := range t.Counts {
		o.Counts = append(o.Counts, interval(c))
	}
	for _, l := range t.Labels {
		o.Labels = append(o.Labels, label{l.Name, l.Values})
	}
	return o
}

func (o *outline) start() (*trace.Trace, error) {
	if err := o.checkRoom(); err != nil {
		return nil, err
	}
	t := &trace.Trace{Starts: []int32{0}, Origin: o.Origin, Resolution: o.Resolution, SampleRate: o.SampleRate}
	names := map[string]bool{"": true}
	for _, q := range o.Queues {
		if names[q.Name] || q.Tier == "" {
			return nil, errors.New("a queue lacks a name of its own, or a tier")
		}
		names[q.Name] = true
		t.Queues = append(t.Queues, trace.Queue(q))
	}
	for _, c := range o.Counts {
		t.Counts = append(t.Counts, trace.Interval(c))
	}
	for _, l := range o.Labels {
		distinct := slices.Compact(slices.Sorted(slices.Values(l.Values)))
		if len(l.Values) == 0 || l.Values[0] != "" || len(distinct) < len(l.Values) {
			return nil, errors.New("the values of a label do not start with an empty one, or are not distinct")
		}
		t.Labels = append(t.Labels, trace.Label{Name: l.Name, Values: l.Values})
	}
	if o.Resolution < 0 || o.Resolution > maxSeconds || math.Abs(float64(o.Origin)) > maxSeconds {
		return nil, errors.New("its clock is out of range")
	}
	return t, nil
}

// A block is consecutive tasks, in columns. An optional column is in every block or in none.
type block struct {
	// By task.
	Jobs     []int32   `json:"jobs"`
	ID       []string  `json:"id,omitempty"`
	Counter  []int64   `json:"counter,omitempty"`
	Response times     `json:"response,omitempty"`
	Earlier  []float32 `json:"earlier,omitempty"`
	Later    []float32 `json:"later,omitempty"`
	Log      []int32   `json:"log,omitempty"`
	Labels   [][]int32 `json:"labels,omitempty"` // a column for each label of the outline, of places in its values

	// By job.
	Queue     []int32   `json:"queue"`
	Arrival   times     `json:"arrival"`
	Departure times     `json:"departure"`
	Release   times     `json:"release,omitempty"`
	Critical  []float32 `json:"critical,omitempty"`
	Visit     []int32   `json:"visit,omitempty"`
	Caller    []int32   `json:"caller,omitempty"`
}

func blockOf(t *trace.Trace, first int) (b block) {
	for task := first; task < t.Tasks() && len(b.Queue) < blockJobs; task++ {
		b.Jobs = append(b.Jobs, t.Starts[task+1]-t.Starts[task])
		if t.IDs != nil {
			b.ID = append(b.ID, t.IDs[task])
		}
		if t.Counters != nil {
			b.Counter = append(b.Counter, t.Counters[task])
		}
		if t.Leeways != nil {
			l := t.Leeways[task]
			b.Earlier = append(b.Earlier, l.Earlier)
			b.Later = append(b.Later, l.Later)
			b.Log = append(b.Log, l.Log)
		}
		for _, j := range t.Path(task) {
			b.Queue = append(b.Queue, j.Queue)
			b.Arrival = append(b.Arrival, j.Arrival)
			b.Departure = append(b.Departure, j.Departure)
		}
		if t.Calls == nil {
			continue
		}
		b.Response = append(b.Response, t.Responses[task])
		for _, c := range t.Calls[t.Starts[task]:t.Starts[task+1]] {
			b.Release = append(b.Release, c.Release)
			b.Critical = append(b.Critical, c.Critical)
			b.Visit = append(b.Visit, c.Visit)
			b.Caller = append(b.Caller, c.Caller)
		}
	}
	for _, l := range t.Labels {
		b.Labels = append(b.Labels, l.Of[first:first+len(b.Jobs)])
	}
	return b
}

// addTo leaves it to [trace.Trace.Check] to find a column that only some blocks have.
func (b *block) addTo(t *trace.Trace) error {
	end := int64(len(t.Jobs))
	for _, jobs := range b.Jobs {
		end += int64(max(jobs, 0))
		t.Starts = append(t.Starts, int32(min(end, math.MaxInt32)))
	}
	jobs := len(b.Queue)
	calls := len(b.Release)
	leeways := len(b.Log)
	if len(b.Jobs) == 0 || end != int64(len(t.Jobs)+jobs) || len(b.Arrival) != jobs || len(b.Departure) != jobs ||
		len(b.Critical) != calls || len(b.Visit) != calls || len(b.Caller) != calls || len(b.Earlier) != leeways || len(b.Later) != leeways {
		return errors.New("the columns of a block differ in length")
	}
	if len(b.Labels) != len(t.Labels) {
		return errors.New("a block does not have one column for each label")
	}
	for i, column := range b.Labels {
		if len(column) != len(b.Jobs) {
			return errors.New("the columns of a block differ in length")
		}
		t.Labels[i].Of = append(t.Labels[i].Of, column...)
	}
	t.IDs = append(t.IDs, b.ID...)
	t.Counters = append(t.Counters, b.Counter...)
	t.Responses = append(t.Responses, b.Response...)
	for i := range jobs {
		t.Jobs = append(t.Jobs, trace.Job{Arrival: b.Arrival[i], Departure: b.Departure[i], Queue: b.Queue[i]})
	}
	for i := range calls {
		t.Calls = append(t.Calls, trace.Call{Release: b.Release[i], Critical: b.Critical[i], Visit: b.Visit[i], Caller: b.Caller[i]})
	}
	for i := range leeways {
		t.Leeways = append(t.Leeways, trace.Leeway{Earlier: b.Earlier[i], Later: b.Later[i], Log: b.Log[i]})
	}
	return nil
}

// times are seconds, with null for one that was not observed.
type times []float64

func (ts times) MarshalJSON() ([]byte, error) {
	text := []byte("[")
	for i, x := range ts {
		if i > 0 {
			text = append(text, ',')
		}
		if math.IsNaN(x) {
			text = append(text, "null"...)
		} else {
			text = strconv.AppendFloat(text, x, 'f', -1, 64)
		}
	}
	return append(text, ']'), nil
}

func (ts *times) UnmarshalJSON(text []byte) error {
	for item := range bytes.SplitSeq(bytes.Trim(text, "[]"), []byte(",")) {
		item = bytes.TrimSpace(item)
		x, err := strconv.ParseFloat(string(item), 64)
		if string(item) == "null" {
			x = math.NaN()
		} else if err != nil || math.Abs(x) > maxSeconds {
			return errors.New("a time is not a number of seconds")
		}
		*ts = append(*ts, x)
	}
	return nil
}
