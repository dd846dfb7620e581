package dataset

import (
	"encoding/json"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
)

// The paper's set-up.
const (
	webQueues           = 10
	tasks               = 2663
	firstRate, lastRate = 1.6, 11.2
)

// The paper gives no service times, but mean responses: 182 ms in the first 100 s and
// 307 ms in the last. These means solve w/(1 - λw/10) + d/(1 - λd), averaged over those
// stretches of the ramp, for the two figures, with the database as the cause of the rise.
const webMean, databaseMean = 0.099, 0.066

// Simulated returns a draw from a network of Cloudstone's shape.
func Simulated(seed uint64) (Dataset, error) {
	network, err := cloudstone()
	if err != nil {
		return Dataset{}, err
	}
	rng := random.New(seed, 0)
	return Dataset{
		Name: "simulated", Trace: simulate.Run(network, simulate.Ramp(tasks, firstRate, lastRate, rng), rng).Trace,
		PoolSizes: []string{"*.servers=1"}, Disciplines: []string{"*.discipline=ps", "*.service=exponential"},
	}, nil
}

func cloudstone() (*model.Model, error) {
	type object = map[string]any
	var queues []object
	routes := map[string][]string{"db": {"end"}}
	for i := range webQueues {
		name := "web" + strconv.Itoa(i+1)
		queues = append(queues, object{"name": name, "tier": "web", "discipline": "ps", "mean": webMean})
		routes["start"] = append(routes["start"], name)
		routes[name] = []string{"db"}
	}
	queues = append(queues, object{"name": "db", "discipline": "ps", "mean": databaseMean})
	file, err := json.Marshal(object{"queues": queues, "routes": routes})
	if err != nil {
		return nil, err
	}
	stated, err := model.Parse("cloudstone", file)
	if err != nil {
		return nil, err
	}
	return simulate.Settle(stated)
}
