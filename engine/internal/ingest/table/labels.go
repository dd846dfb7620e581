package table

import (
	"github.com/sojourn/sojourn/engine/internal/ingest/classify"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
)

const (
	classNames   = "class endpoint route httproute operation label jobclass jobtype type path url uri request query"
	outcomeNames = "outcome status statuscode httpstatus responsecode result"
)

func (f *roleFinder) guessLabels() {
	f.guess(classRole, func(i int) int { return exactRank(classNames, f.parsed[i].key) })
	f.guess(outcomeRole, func(i int) int { return exactRank(outcomeNames, f.parsed[i].key) })
}

func (r *reader) tag(row record) int32 {
	if !r.has(classRole) && !r.has(outcomeRole) {
		return 0
	}
	declared := r.has(classRole) && r.names[r.columns[classRole]] == roleNames[classRole]
	return r.out.Tag(&collect.Request{
		Subject: classify.Subject{Text: r.text(row, classRole), Declared: declared}, Status: r.text(row, outcomeRole),
	})
}
