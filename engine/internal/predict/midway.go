package predict

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A midpoint is one draw of a system halfway between two logs. What a class added is judged there, by
// the formulas, from giving it alone its state in each log.
type midpoint struct {
	*world
	like    *world
	traffic *traffic
	ends    [2]*world
	// These are by class, in tasks per second, and 0 for one that uses no pool.
	endRates   [2][]float64
	classRates []float64
}

func (p *pairing) midway(i int) *midpoint {
	m := &midpoint{world: p.worlds[i].clone(), like: p.worlds[i], traffic: new(*p.sides[p.base].traffic), classRates: make([]float64, len(p.classes))}
	m.traffic.inDoubt = true
	for k := range p.sides {
		w := p.sides[k].worlds[i]
		m.ends[k] = w
		m.endRates[k] = make([]float64, len(p.classes))
		rate := p.sides[k].traffic.meanRate() * sum(w.rates) / float64(len(w.rates))
		for c, share := range w.shares {
			if !p.isDirect(int32(c)) {
				m.endRates[k][c] = rate * share
			}
		}
		floats.AddScaled(m.classRates, 0.5, m.endRates[k])
	}
	for t := range m.works {
		for c := range m.works[t] {
			m.works[t][c].mean = (m.ends[0].works[t][c].mean + m.ends[1].works[t][c].mean) / 2
		}
	}
	for u := range m.units {
		m.units[u].pace = (m.ends[0].units[u].pace + m.ends[1].units[u].pace) / 2
	}
	return m
}

// response returns the mean response at some rates. The share of the tasks that use a pool is the base's.
func (m *midpoint) response(rates []float64) float64 {
	total := sum(rates)
	if total == 0 {
		return 0
	}
	m.shares = floats.ScaleTo(make([]float64, len(rates)), m.pooled/total, rates)
	m.rates = slices.Repeat([]float64{total / m.pooled / m.traffic.meanRate()}, len(m.traffic.levels))
	m.settle(m.like)
	return m.meanResponse(m.traffic)
}

// withRates returns the mean response if some classes come as often as in one log.
func (m *midpoint) withRates(classes []int, end int) float64 { return m.withScaled(classes, end, 1) }

// withShares is withRates, less what is from all classes coming more or less often.
func (m *midpoint) withShares(classes []int, end int) float64 {
	return m.withScaled(classes, end, sum(m.classRates)/sum(m.endRates[end]))
}

func (m *midpoint) withScaled(classes []int, end int, scale float64) float64 {
	rates := slices.Clone(m.classRates)
	for _, c := range classes {
		rates[c] = scale * m.endRates[end][c]
	}
	return m.response(rates)
}

// withWork returns the mean response if some classes need the work that they do in one log.
func (m *midpoint) withWork(classes []int, end int) float64 {
	halfway := m.world
	defer func() { m.world = halfway }()
	m.world = halfway.clone()
	for t := range m.works {
		for _, c := range classes {
			if own := halfway.classWork(c, t); own > 0 {
				m.works[t][c].mean *= m.ends[end].classWork(c, t) / own
			}
		}
	}
	return m.response(m.classRates)
}

// divide appends to each listing's draws its part of a total. What the formulas leave over goes by the size
// of the parts and, as far as it outweighs them, by how busy each keeps the servers: it is then from bursts and peaks.
func (m *midpoint) divide(listings []*listing, total float64, response func(classes []int, end int) float64, draws func(*listing) *[]float64) {
	parts := make([]float64, len(listings))
	var busy float64
	for i, l := range listings {
		parts[i] = response(l.classes, 1) - response(l.classes, 0)
		busy += l.busy
	}
	left := total - sum(parts)
	beyond := max(math.Abs(left)-floats.Norm(parts, 1), 0) + 1e-18
	weights := make([]float64, len(listings))
	for i, l := range listings {
		weights[i] = math.Abs(parts[i]) + beyond*l.busy/busy
	}
	floats.AddScaled(parts, left, normalize(weights))
	for i, l := range listings {
		*draws(l) = append(*draws(l), parts[i])
	}
}
