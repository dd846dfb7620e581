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
		b.Sampling, b.Typed = start, Typed{}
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
		if same.Hide = b.Hide; same != b.Setup {
			b.Frame, b.Playing = 0, SectionStage
			if still || b.stageIsHeld {
				b.Frame, b.Playing = Frames/2, "" // at the start there is no job to see
			}
		}
		b.Simulation, b.Simulated, b.simulatedLink = news.Simulation, b.Setup, b.Link
	case news.Outcome != nil:
		b.Outcome, b.Sampling = news.Outcome, false
	case news.Draw != nil && b.Draws == nil:
		if b.Draws, b.Playing = append(b.Draws, news.Draw), ""; !still {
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
	b.Sampling, b.Draws, b.Outcome, b.Revealed, b.drawTicks = false, nil, nil, false, 0
	if b.Playing == SectionDraws {
		b.Playing = ""
	}
}

// leave drops what is under way, and keeps what is finished.
func (b *Sandbox) leave() {
	if b.Playing, b.Typed = "", (Typed{}); b.Sampling {
		b.forgetFit()
	}
}
