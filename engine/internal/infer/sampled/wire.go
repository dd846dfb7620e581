package sampled

import (
	"encoding/binary"
	"errors"
	"unsafe"

	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// Plans and batches cross between workers of one build as copies of their memory.
// That takes no time, and encoding/gob would add a tenth to the page's download.

// A wire appends values to its bytes or, when reading, takes them off.
type wire struct {
	bytes   []byte
	reading bool
	broken  bool
}

// A message lists its fields once, for both directions.
type message[T any] interface {
	*T
	transfer(*wire)
}

// Encode returns a plan or a batch as bytes.
func Encode[T any, M message[T]](m M) []byte {
	var w wire
	m.transfer(&w)
	return w.bytes
}

// Decode reverses [Encode].
func Decode[T any, M message[T]](data []byte) (M, error) {
	m := M(new(T))
	w := wire{bytes: data, reading: true}
	m.transfer(&w)
	if w.broken || len(w.bytes) > 0 {
		return nil, errors.New("a message between a run and its chain is damaged, or from another build")
	}
	return m, nil
}

func (p *Plan) transfer(w *wire) {
	value(w, &p.Options)
	value(w, &p.Bins)
	value(w, &p.Tuning)
	value(w, &p.Density)
	if w.reading {
		p.Network = new(partial.Network)
	}
	q := p.Network
	values(w, &q.Queues)
	each(w, &q.Pools, values[int])
	routes(w, &q.Routes)
	value(w, &q.LearnRoutes)
	values(w, &q.Jobs)
	values(w, &q.Segments)
	if present(w, &q.Classes) {
		classes(w, q.Classes)
	}
	if present(w, &q.Load) {
		value(w, &q.Load.Level)
		value(w, &q.Load.Step)
		values(w, &q.Load.Bins)
	}
	value(w, &q.Hidden)
	value(w, &q.Impossible)
	value(w, &q.Narrowed)
}

func classes(w *wire, c *partial.Classes) {
	values(w, &c.Prior)
	values(w, (*[]float64)(&c.Eras))
	routes(w, &c.Rows)
	each(w, &c.RowOf, values[int32])
	each(w, &c.Tiers, func(w *wire, t *partial.Tier) {
		values(w, &t.Queues)
		values(w, &t.Weights)
		value(w, &t.Pooled)
		values(w, &t.Services)
		values(w, &t.ServiceOf)
	})
}

func (b *Batch) transfer(w *wire) {
	value(w, &b.Chain)
	values(w, &b.Draws)
	each(w, &b.Snapshots, func(w *wire, s *Snapshot) {
		value(w, &s.Sweep)
		for _, numbers := range []*[]float32{&s.Wait, &s.Service, &s.Course.Tasks, &s.Course.Jobs, &s.Course.Wait, &s.Course.Service, &s.Course.Held} {
			values(w, numbers)
		}
		for _, numbers := range []*[]float32{&s.Means, &s.CVs, &s.Factors, &s.ClassWait, &s.ClassService, &s.Caused} {
			values(w, numbers)
		}
		values(w, &s.Parts)
		routes(w, &s.Routes)
		value(w, &s.Unserved)
	})
}

func routes(w *wire, r *model.Routes) { each(w, (*[][]model.Route)(r), values[model.Route]) }

// present transfers whether a pointer is set, and when reading gives it something to point to.
func present[T any](w *wire, p **T) bool {
	set := *p != nil
	value(w, &set)
	if set && w.reading {
		*p = new(T)
	}
	return set
}

// value transfers one value, whose type must hold no pointers.
func value[T any](w *wire, v *T) { w.memory(unsafe.Pointer(v), int(unsafe.Sizeof(*v))) }

// values transfers a slice, whose items must hold no pointers.
func values[T any](w *wire, items *[]T) {
	size := int(unsafe.Sizeof(*new(T)))
	length(w, items, size)
	w.memory(unsafe.Pointer(unsafe.SliceData(*items)), size*len(*items))
}

// each transfers a slice item by item.
func each[T any](w *wire, items *[]T, transfer func(*wire, *T)) {
	length(w, items, 4)
	for i := range *items {
		transfer(w, &(*items)[i])
	}
}

// length transfers a slice's length. Each item takes at least size bytes.
func length[T any](w *wire, items *[]T, size int) {
	if !w.reading {
		w.bytes = binary.LittleEndian.AppendUint32(w.bytes, uint32(len(*items)))
		return
	}
	var n [4]byte
	value(w, &n)
	if count := int64(binary.LittleEndian.Uint32(n[:])); count > int64(len(w.bytes)/size) {
		w.broken = true
	} else if count > 0 {
		*items = make([]T, count)
	}
}

func (w *wire) memory(at unsafe.Pointer, size int) {
	switch memory := unsafe.Slice((*byte)(at), size); {
	case !w.reading:
		w.bytes = append(w.bytes, memory...)
	case len(w.bytes) < size:
		w.broken = true
	default:
		w.bytes = w.bytes[copy(memory, w.bytes):]
	}
}
