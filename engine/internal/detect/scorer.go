package detect

// block is the number of consecutive trials, those of some 30 jobs, over which another
// queue's load counts as steady.
const block = 512

// A scorer compares one station's trials with the state of others.
type scorer struct {
	ahead   [][orders]float32 // the covariates, by trial
	tallies [][orders]tally   // by table
}

// A rival is the oldest job in service at another queue. Its zero value is no job.
type rival struct {
	class  [orders]uint8
	weight [orders]float32
}

func cleared[T any](items []T, n int) []T { return append(items[:0], make([]T, n)...) }

// reset forgets the queues that were added.
func (c *scorer) reset(s *station) { c.ahead = cleared(c.ahead, len(s.trials)) }

// add notes, for each trial of s, whether a job at another queue was ahead of its own.
func (c *scorer) add(s, other *station) {
	var rivals [block]rival
	at := 0
	settling := 0.3 * other.mean
	for first := 0; first < len(s.trials); {
		end := min(first+block, len(s.trials))
		if left := len(s.trials) - first; left > block && left < 2*block {
			end = first + left/2
		}
		for i, t := range s.trials[first:end] {
			for other.moments[at].time > t.time {
				at--
			}
			for at+1 < len(other.moments) && other.moments[at+1].time <= t.time {
				at++
			}
			if m := &other.moments[at]; m.present > 0 {
				// A job that has only just started has not reached the hidden queue.
				age := t.time - m.started
				rivals[i] = rival{s.classes(t.time-m.arrived, age), [orders]float32{1, float32(age / (age + settling))}}
			} else {
				rivals[i] = rival{}
			}
		}
		for order := range orders {
			c.addBlock(s.trials[first:end], rivals[:end-first], c.ahead[first:end], order)
		}
		first = end
	}
}

// addBlock adds to each covariate the weight of a rival that is ahead, or half of one that
// is level, less the mean of that over the block's rivals. What is left depends neither
// on the load nor on how long the job itself has waited, only on the rival's timing.
func (c *scorer) addBlock(trials []trial, rivals []rival, ahead [][orders]float32, order int) {
	var expected [classes]float32
	for i := range rivals {
		expected[rivals[i].class[order]] += rivals[i].weight[order]
	}
	for class, older := classes-1, float32(0); class >= 0; class-- {
		own := expected[class]
		expected[class] = (older + own/2) / float32(len(rivals))
		older += own
	}
	for i := range trials {
		own := trials[i].class[order]
		r := &rivals[i]
		halves := min(max(int(r.class[order])-int(own)+1, 0), 2)
		ahead[i][order] += r.weight[order]*float32(halves)/2 - expected[own]
	}
}

// blocking scores the trials of s against the queues added since the last reset.
func (c *scorer) blocking(s *station) (b blocking) {
	c.tallies = cleared(c.tallies, len(s.tables))
	for i := range s.trials {
		t := &s.trials[i]
		for order, x := range c.ahead[i] {
			c.tallies[t.table][order].add(float64(x), t.finished)
		}
	}
	for i, of := range s.tables {
		for order := range b {
			b[order].add(c.tallies[i][order].score(of))
		}
	}
	return b
}
