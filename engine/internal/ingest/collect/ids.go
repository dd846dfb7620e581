package collect

import (
	"fmt"
	"hash/maphash"
	"math"
	"math/bits"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// requestIDs holds the ids of a log's lines end to end in blocks, since there may be millions.
type requestIDs struct {
	blocks []*strings.Builder
	places []idPlace // by tag, from 0, up to the last that has an id
}

type idPlace struct {
	block      int32
	start, end uint16
}

// add returns how many bytes it kept.
func (r *requestIDs) add(tag int, id []byte) int {
	const longest = 128 // a trace's context has 55
	if len(id) == 0 || len(id) > longest || string(id) == "-" {
		return 0
	}
	id, _ = lex.DecodeName(id)
	if len(r.blocks) == 0 || r.blocks[len(r.blocks)-1].Len()+len(id) > math.MaxUint16 {
		r.blocks = append(r.blocks, &strings.Builder{})
		r.blocks[len(r.blocks)-1].Grow(math.MaxUint16)
	}
	block := r.blocks[len(r.blocks)-1]
	block.Write(id)
	for len(r.places) < tag {
		r.places = append(r.places, idPlace{})
	}
	r.places = append(r.places, idPlace{int32(len(r.blocks) - 1), uint16(block.Len() - len(id)), uint16(block.Len())})
	return len(id)
}

func (r *requestIDs) of(tag int) string {
	if tag < 0 || tag >= len(r.places) {
		return ""
	}
	at := r.places[tag]
	return r.blocks[at.block].String()[at.start:at.end]
}

// name gives the tasks their lines' ids, if most have one of their own. Ids that repeat more often are
// those of users or connections, and are not kept. A task with none, or with another's, is named after its line.
func (c *Collector) name(t *trace.Trace) {
	if c.tags.ids.places == nil || t.IDs != nil {
		return
	}
	ids := make([]string, t.Tasks())
	for task := range ids {
		ids[task] = c.tags.ids.of(int(c.RowsOf(task)[0].Tag) - 1)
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
