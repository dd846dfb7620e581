package state

import (
	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/lab"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

// A Sandbox is a network under construction, and what has been run on it. Its Setup is always a valid one.
type Sandbox struct {
	network.Setup
	Link     string
	Selected int // the queue that the editor shows
	Typed    Typed

	// Simulation is of Simulated, which lags an edit for a moment, so that nothing on show collapses.
	Simulation    *lab.Simulation
	Simulated     network.Setup
	simulatedLink string

	Sampling bool
	Draws    [][]engine.Job
	Outcome  *lab.Outcome
	Revealed bool

	Playing     string // SectionStage, SectionDraws, or empty
	Frame       int    // of the stage, up to Frames
	drawTicks   int
	stageIsHeld bool // the user has paused it, so an edit does not start it again
}

// IsSimulated reports whether Simulation is of the setup as it is now.
func (b *Sandbox) IsSimulated() bool { return b.simulatedLink == b.Link }

func (b *Sandbox) apply(e Event) Effect {
	switch {
	case e.Type == EventTick:
		return b.tick()
	case e.Type == ActionPlay:
		b.togglePlay(e.Field)
	case e.Type == EventEdit && (e.Field == FieldFrame || e.Field == FieldSweep):
		b.seek(e.Field, e.Value)
	case e.Type == ActionSample:
		start := !b.Sampling
		b.forgetFit()
		b.Sampling = start
		b.Typed = Typed{}
	case e.Type == ActionReveal:
		b.Revealed = !b.Revealed && b.Outcome != nil
	default:
		return b.edit(e)
	}
	return Effect{}
}

func (b *Sandbox) receive(news *lab.News, still bool) Effect {
	switch {
	case news.Simulation != nil:
		// Hiding changes no job, so the stage goes on from where it is.
		same := b.Simulated
		same.Hide = b.Hide
		if same != b.Setup {
			b.Frame = 0
			b.Playing = SectionStage
			if still || b.stageIsHeld {
				b.Frame = Frames / 2
				b.Playing = "" // at the start there is no job to see
			}
		}
		b.Simulation = news.Simulation
		b.Simulated = b.Setup
		b.simulatedLink = b.Link
	case news.Outcome != nil:
		b.Outcome = news.Outcome
		b.Sampling = false
	case news.Draw != nil && b.Draws == nil:
		b.Draws = append(b.Draws, news.Draw)
		b.Playing = ""
		if !still {
			b.Playing = SectionDraws
		}
	case news.Draw != nil:
		b.Draws = append(b.Draws, news.Draw)
		fallthrough
	default:
		return Effect{Only: SectionProgress}
	}
	return Effect{}
}

func (b *Sandbox) forgetFit() {
	b.Sampling = false
	b.Draws = nil
	b.Outcome = nil
	b.Revealed = false
	b.drawTicks = 0
	if b.Playing == SectionDraws {
		b.Playing = ""
	}
}

// leave drops what is under way, and keeps what is finished.
func (b *Sandbox) leave() {
	b.Playing = ""
	b.Typed = Typed{}
	if b.Sampling {
		b.forgetFit()
	}
}
