package discipline

// A Line holds what waits for a server. The lowest rank goes first, and within a rank the first to come.
// The zero value is empty.
type Line[T any] struct {
	byRank [][]T
	length int
}

// Len returns how many wait.
func (l *Line[T]) Len() int { return l.length }

// Push adds an item, whose rank is 0 or more.
func (l *Line[T]) Push(rank int32, item T) {
	for int(rank) >= len(l.byRank) {
		l.byRank = append(l.byRank, nil)
	}
	l.byRank[rank] = append(l.byRank[rank], item)
	l.length++
}

// Pop removes the item whose turn it is. The line must not be empty.
func (l *Line[T]) Pop() T {
	rank := 0
	for len(l.byRank[rank]) == 0 {
		rank++
	}
	item := l.byRank[rank][0]
	l.byRank[rank] = l.byRank[rank][1:]
	l.length--
	return item
}
