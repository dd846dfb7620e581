// Package calltree turns the spans of distributed traces into jobs, whatever format
// they came in.
//
// [Set.AddJobs] is the pipeline: link each trace's spans into a tree, put them on
// one clock, find the visits to queues, and cut each visit into the pieces of time
// in which it was not waiting for a call. Nothing in it recurses.
package calltree

import "github.com/sojourn/sojourn/engine/internal/trace"

// MaxTime bounds the times of a span, which keeps the sum of two within an int64.
const MaxTime = 4_500_000_000 * trace.Second

// slack is the disagreement between two times that rounding explains: several
// tracers take a span's start from a clock of whole milliseconds.
const slack = trace.Second / 1000

// none is the index of a span, visit or queue that is not there.
const none = -1

// A Kind is a span's part in a call.
type Kind uint8

// The kinds, numbered as in OTLP.
const (
	Unspecified Kind = iota
	Internal
	Server
	Client
	Producer
	Consumer
)

// A Span is one timed operation. Times are nanoseconds from 0 to [MaxTime], or
// else [trace.Unobserved].
type Span struct {
	Start, End int64
	ID, Parent ID
	Place      trace.Place
	Trace      int32 // from [Set.Trace]
	Process    int32 // from [Set.Process]
	Peer       int32 // from [Set.Process]: whom a client span called, if it says
	Kind       Kind
	Follows    bool // its parent caused it, but does not wait for it
	Readjusted bool // its times were moved by a trace store, and have been moved back

	parent int32 // index within its trace, once linked
}

func (s *Span) timed() bool { return s.Start >= 0 && s.End >= s.Start && s.End <= MaxTime }

// HasParent reports whether the span names a parent other than itself.
func (s *Span) HasParent() bool { return s.Parent != 0 && s.Parent != zeroID && s.Parent != s.ID }

func (s *Span) length() int64 { return s.End - s.Start }

// serves reports whether the span's kind says that it handles a request.
func (s *Span) serves() bool { return s.Kind == Server || s.Kind == Consumer }

// A Process is where spans come from, or whom they call. Any field may be empty.
type Process struct {
	Service  string
	Instance string
	// Where it runs, in order of preference as a name.
	Pod, Host, Address, Socket string
}

// A Set gathers spans in any order. Its zero value is empty.
type Set struct {
	TextBytes int // kept of ids and processes
	Longest   int // the most spans in one trace

	chunks       [][]Span // of a fixed size, so that growth copies nothing
	traces       []traceInfo
	traceIndex   map[string]int32
	processes    []Process // from 1; 0 is the empty process
	processIndex map[Process]int32
	scratch      []byte
}

type traceInfo struct {
	id       string
	spans    int32
	sampling Sampling
}

// Process returns the number of a process, which is 0 for the empty one.
func (s *Set) Process(p Process) int32 {
	if s.processes == nil {
		s.processes = []Process{{}}
		s.processIndex = map[Process]int32{{}: 0}
	}
	n, ok := s.processIndex[p]
	if !ok {
		n = int32(len(s.processes))
		s.processes = append(s.processes, p)
		s.processIndex[p] = n
		const fixed = 200 // two copies of the struct
		s.TextBytes += fixed + len(p.Service) + len(p.Instance) + len(p.Pod) + len(p.Host) + len(p.Address) + len(p.Socket)
	}
	return n
}

// Add adds a span.
func (s *Set) Add(span Span) {
	const chunkSize = 1024
	if n := len(s.chunks); n == 0 || len(s.chunks[n-1]) == chunkSize {
		s.chunks = append(s.chunks, make([]Span, 0, chunkSize))
	}
	last := &s.chunks[len(s.chunks)-1]
	*last = append(*last, span)
	s.traces[span.Trace].spans++
	s.Longest = max(s.Longest, int(s.traces[span.Trace].spans))
}

// Has reports whether a span of the trace was added.
func (s *Set) Has(trace int32) bool { return s.traces[trace].spans > 0 }

// byTrace moves the spans out of the set, into a slice for each trace.
func (s *Set) byTrace() [][]Span {
	groups := make([][]Span, len(s.traces))
	for i, chunk := range s.chunks {
		for _, span := range chunk {
			if groups[span.Trace] == nil {
				groups[span.Trace] = make([]Span, 0, s.traces[span.Trace].spans)
			}
			groups[span.Trace] = append(groups[span.Trace], span)
		}
		s.chunks[i] = nil
	}
	s.chunks = nil
	s.traceIndex = nil
	return groups
}
