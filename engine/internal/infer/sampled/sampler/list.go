package sampler

import "math"

// A slot is an item in one of a replay's lists.
type slot struct {
	key float64
	id  int32
}

// A list is sorted by falling key, after a sentinel at +Inf, so that the next item
// is popped from its end. At the usual length of a few items that is quicker than a
// heap, and quicker to copy.
//
// Its methods change a list in place. Assigning a slice would cost a write barrier,
// and in WebAssembly a collection can stay unfinished for a whole batch.
type list []slot

func newList() list { return list{{key: math.Inf(1)}} }

func (l *list) clear() { *l = (*l)[:1] }

func (l *list) pop() { *l = (*l)[:len(*l)-1] }

func (l list) top() slot { return l[len(l)-1] }

func (l list) items() []slot { return l[1:] }

// push adds an item, to be popped before others of equal key.
func (l *list) push(key float64, id int32) {
	*l = append(*l, slot{})
	items := *l
	i := len(items) - 1
	for ; items[i-1].key < key; i-- {
		items[i] = items[i-1]
	}
	items[i] = slot{key, id}
}

// pushBehind adds an item, to be popped after others of equal key.
func (l *list) pushBehind(key float64, id int32) {
	*l = append(*l, slot{})
	items := *l
	i := len(items) - 1
	for ; items[i-1].key <= key; i-- {
		items[i] = items[i-1]
	}
	items[i] = slot{key, id}
}

// remove takes out the item with the given id.
func (l *list) remove(id int32) {
	items := *l
	i := len(items) - 1
	for moved := items[i]; moved.id != id; {
		i--
		moved, items[i] = items[i], moved
	}
	l.pop()
}

// extend appends items that are in order, without the call to memmove, which
// costs more than a few of them.
func (l *list) extend(items []slot) {
	for _, item := range items {
		*l = append(*l, item)
	}
}
