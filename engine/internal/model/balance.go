package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// A Balance is the way in which a visit chooses among a tier's replicas.
type Balance uint8

// The balances.
const (
	AutoBalance Balance = iota // not stated
	Random
	RoundRobin
	LeastBusy
)

var balanceNames = []string{autoName, "random", "round_robin", "least_busy"}

func (b Balance) String() string { return balanceNames[b] }

// BalanceNames lists the balances that can be stated.
func BalanceNames() []string { return balanceNames[Random:] }

// ParseBalance returns the balance with the given name, which may be "auto".
func ParseBalance(name string) (Balance, bool) {
	i := slices.Index(balanceNames, strings.ReplaceAll(strings.ToLower(name), "-", "_"))
	return Balance(max(i, 0)), i >= 0
}

// Balances returns each tier's balance, which any one of its queues may state.
func (m *Model) Balances() map[string]Balance {
	balances := map[string]Balance{}
	for _, q := range m.Queues {
		tier := q.tierName()
		balances[tier] = cmp.Or(balances[tier], q.Balance)
	}
	return balances
}

func (m *Model) checkBalances() error {
	balances := m.Balances()
	for _, q := range m.Queues {
		if tier := q.tierName(); q.Balance != AutoBalance && q.Balance != balances[tier] {
			return fault.NewInput(fault.Conflict, "tier %q has one balance, and its queues state both %s and %s", tier, balances[tier], q.Balance)
		}
	}
	return nil
}
