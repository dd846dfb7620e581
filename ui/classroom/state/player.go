package state

import (
	"strconv"

	"github.com/sojourn/sojourn/ui/classroom/lab"
)

const (
	// Frames is how many ticks the stage takes to play its excerpt.
	Frames = 480
	// A draw stays for under three flashes a second.
	ticksPerDraw = 4
)

// The sliders of the two players.
const (
	FieldFrame = "frame"
	FieldSweep = "sweep"
)

// Sweep is the position of the draw on show.
func (b *Sandbox) Sweep() int { return b.drawTicks / ticksPerDraw }

// Sweeps is how many draws there will be to show.
func (b *Sandbox) Sweeps() int {
	if b.Sampling {
		return lab.ShownSweeps
	}
	return len(b.Draws)
}

// AtEnd reports whether a section's player has nothing more to show.
func (b *Sandbox) AtEnd(section string) bool {
	if section == SectionStage {
		return b.Frame == Frames
	}
	return b.Sweep() >= b.Sweeps()-1
}

func (b *Sandbox) tick() Effect {
	section := b.Playing
	sweep := b.Sweep()
	switch {
	case section == SectionStage:
		b.Frame++
	case section == SectionDraws && sweep < len(b.Draws)-1:
		b.drawTicks++
	}
	if b.AtEnd(section) {
		b.Playing = ""
	} else if section != SectionStage && b.Sweep() == sweep {
		section = SectionProgress // nothing has changed, and this is the least to render
	}
	return Effect{Only: section}
}

func (b *Sandbox) togglePlay(section string) {
	pausing := b.Playing == section
	if section == SectionStage {
		b.stageIsHeld = pausing
	}
	b.Playing = section
	switch {
	case pausing:
		b.Playing = ""
	case !b.AtEnd(section):
	case section == SectionStage:
		b.Frame = 0
	default:
		b.drawTicks = 0
	}
}

func (b *Sandbox) seek(slider, value string) {
	position, _ := strconv.Atoi(value)
	b.Playing = ""
	if slider == FieldFrame {
		b.Frame = max(min(position, Frames), 0)
		b.stageIsHeld = true
	} else {
		b.drawTicks = ticksPerDraw * max(min(position, len(b.Draws))-1, 0)
	}
}
