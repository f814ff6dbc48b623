package doctor

import (
	"context"
	"errors"

	"segue/internal/sources/radio"
	"segue/internal/sources/resolve"
)

// examineRadio finds no failure, since all else plays without the directory.
func (r *report) examineRadio(ctx context.Context, input resolve.Options) {
	stations, err := radio.NewDirectory(input.Radio).Search(ctx, "")
	switch {
	case errors.Is(err, radio.ErrOff):
		r.add(OK, "directory", "it is off")
		return
	case errors.Is(err, radio.ErrNoStation):
		r.add(Warning, "directory", "it lists no station that works: check SEGUE_RADIO_URL")
	case err != nil:
		r.add(Warning, "directory", "%v: check the network and SEGUE_RADIO_URL, or set that to off", err)
	default:
		r.add(OK, "directory", "its most played station is %s", stations[0].Name)
	}
	if !input.DirectLinks {
		r.add(Warning, "links", "SEGUE_DIRECT_LINKS is false, so only stations on SEGUE_ALLOW_HOSTS play: set it to true, or SEGUE_RADIO_URL to off")
	}
}
