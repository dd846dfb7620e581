package collect

import (
	"fmt"
	"hash/maphash"
	"math/bits"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// requestIDs holds the ids of a log's lines end to end, since there may be millions.
type requestIDs struct {
	text []byte
	ends []int // by tag, from 0, up to the last that has an id
}

// add returns how many bytes it kept.
func (r *requestIDs) add(tag int, id []byte) int {
	const longest = 128 // a trace's context has 55
	if len(id) == 0 || len(id) > longest || string(id) == "-" {
		return 0
	}
	id, _ = lex.DecodeName(id)
	for len(r.ends) < tag {
		r.ends = append(r.ends, len(r.text))
	}
	r.text = append(r.text, id...)
	r.ends = append(r.ends, len(r.text))
	return len(id)
}

// name gives the tasks their lines' ids, if most have one of their own. Ids that repeat more often are
// those of users or connections, and are not kept. A task with none, or with another's, is named after its line.
func (c *Collector) name(t *trace.Trace) {
	r := c.tags.ids
	if r.text == nil || t.IDs != nil {
		return
	}
	text := string(r.text)
	ids := make([]string, t.Tasks())
	for task := range ids {
		if tag := int(c.RowsOf(task)[0].Tag) - 1; tag == 0 {
			ids[task] = text[:r.ends[0]]
		} else if tag > 0 && tag < len(r.ends) {
			ids[task] = text[r.ends[tag-1]:r.ends[tag]]
		}
	}
	unnamed := repeatedOrEmpty(ids)
	if 2*len(unnamed) > len(ids) {
		return
	}
	for _, task := range unnamed {
		at := c.RowsOf(task)[0].Place
		ids[task] = fmt.Sprintf("%d:%d", at.File+1, at.Line)
	}
	t.IDs = ids
}

// repeatedOrEmpty returns the places of the ids that are empty or came before. Its table takes a sixth
// of the memory of a map.
func repeatedOrEmpty(ids []string) (places []int) {
	seed := maphash.MakeSeed()
	table := make([]int32, 2<<bits.Len(uint(len(ids)))) // places, from 1
	mask := uint64(len(table) - 1)
	for i, id := range ids {
		slot := maphash.String(seed, id) & mask
		for table[slot] != 0 && ids[table[slot]-1] != id {
			slot = (slot + 1) & mask
		}
		if id == "" || table[slot] != 0 {
			places = append(places, i)
		} else {
			table[slot] = int32(i + 1)
		}
	}
	return places
}
