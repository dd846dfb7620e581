package state

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

// The fields of the selected queue.
const (
	FieldName       = "name"
	FieldDiscipline = "discipline"
	FieldServers    = "servers"
	FieldMean       = "mean" // ms
	FieldService    = "service"
	FieldCV         = "cv"
)

// The groups of routes: from the start, and from the selected queue.
const (
	RoutesIn  = "in"
	RoutesOut = "out"
)

// RouteFields names the checkbox and the percentage of a route. The end comes after the last queue.
func RouteFields(group string, target int) (taken, share string) {
	return group + "-" + strconv.Itoa(target), group + "-" + strconv.Itoa(target) + "-share"
}

// editNetwork changes a draft, and returns the queue to select.
func editNetwork(n *network.Network, queue int, e Event) (selected int, err error) {
	switch group, _, _ := strings.Cut(e.Field, "-"); {
	case e.Type == ActionAdd:
		n.Append()
		return len(n.Queues) - 1, nil
	case e.Type == ActionReplicate:
		n.Replicate(queue)
		return queue + 1, nil
	case e.Type == ActionRemove:
		return max(queue-1, 0), n.Remove(queue)
	case group == RoutesIn:
		return queue, editRoute(n, network.Start, group, e)
	case group == RoutesOut:
		return queue, editRoute(n, n.Queues[queue].Name, group, e)
	case e.Field == FieldName:
		return queue, n.Rename(queue, strings.TrimSpace(e.Value))
	}
	return queue, editQueue(&n.Queues[queue], e.Field, e.Value)
}

func editQueue(q *network.Queue, field, value string) (err error) {
	switch field {
	case FieldDiscipline:
		q.Discipline = value
		q.Servers = max(q.Servers, 1)
		q.Holds = ""
		if value == network.RSS {
			q.Servers = 1
		}
	case FieldServers:
		servers, err := whole(value)
		q.Servers = engine.ModelServers(servers)
		return cmp.Or(err, network.Within("the number of servers", float64(q.Servers), 1, network.MaxServers))
	case FieldMean:
		ms, err := number(value)
		q.Mean = ms / 1000
		q.Parts = nil
		return cmp.Or(err, network.Within("the mean work, in ms,", ms, 1000*network.MinMean, 1000*network.MaxMean))
	case FieldService:
		q.Service = value
		q.CV = cmp.Or(q.CV, 1)
		q.Parts = nil
		if value == network.Exponential {
			q.CV = 0
		}
	case FieldCV:
		q.CV, err = number(value)
		q.Parts = nil
		return cmp.Or(err, network.Within("the SD over the mean", q.CV, network.MinCV, network.MaxCV))
	}
	return nil
}

func editRoute(n *network.Network, from, group string, e Event) error {
	for i, to := range n.Destinations() {
		switch taken, share := RouteFields(group, i); {
		case e.Field == taken && e.On:
			return n.SetShare(from, to, 1/float64(len(n.Routes[from])+1))
		case e.Field == taken:
			return n.SetShare(from, to, 0)
		case e.Field == share:
			percent, err := number(e.Value)
			return cmp.Or(err, network.Within("a route’s percentage", percent, 1, 99), n.SetShare(from, to, percent/100))
		}
	}
	return errors.New("there is no such route")
}
