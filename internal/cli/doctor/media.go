package doctor

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"slices"
	"time"

	"segue/internal/lavalink"
	"segue/internal/process/config"
	"segue/internal/sources/media"
	"segue/internal/sources/resolve"
)

// examineMedia has a node fetch a moment's silence from the running bot, the way it fetches a song.
func (r *report) examineMedia(ctx context.Context, client *lavalink.Client, info *lavalink.Info, settings *config.Config) {
	const check = "library audio"
	if !slices.Contains(info.Sources, resolve.HTTP) {
		r.add(Failure, check, "it needs lavalink.server.sources.http in application.yml, which LAVALINK_HTTP_SOURCE=false turns off")
		return
	}
	ctx, cancel := context.WithTimeout(ctx, trialTimeout)
	defer cancel()
	base := cmp.Or(settings.MediaURL, media.DefaultBase(settings.HTTPAddr))
	signer := media.NewSigner(settings.Token, base)
	pool := lavalink.NewPool([]lavalink.Address{client.Address}, slog.New(slog.DiscardHandler))
	defer pool.Nodes()[0].Close()
	pool.Guard(lavalink.GuardRules{MediaFolder: signer.Folder()}) // the running bot may have told the node another address
	// Why it failed is left out: the node's words quote the signed address.
	loaded, err := pool.Load(ctx, signer.TrialAddress())
	if err == nil && len(loaded.Tracks) > 0 {
		r.add(OK, check, "it fetches that from the bot at %s", base)
		return
	}
	if settings.HTTPAddr == "" {
		r.add(Failure, check, "it cannot fetch that from %s: SEGUE_MEDIA_URL must lead to a running bot with this token", base)
		return
	}
	ctx = context.WithoutCancel(ctx) // the node may have used up the time
	switch local := media.DefaultBase(settings.HTTPAddr); {
	case !answers(ctx, local+"/healthz"):
		r.add(Warning, check, "no bot answers at %s, so this was not tested: start it, and run doctor again", local)
	case !answers(ctx, media.NewSigner(settings.Token, local).TrialAddress()):
		r.add(Failure, check, "the bot at %s has another token, or is too old: restart it with these settings", local)
	default:
		r.add(Failure, check, "it cannot fetch that from %s: set SEGUE_MEDIA_URL to how this node reaches the bot, "+
			"and SEGUE_HTTP_ADDR to an address that it can reach, such as 0.0.0.0:8080", base)
	}
}

// answers uses no proxy, which would see a signed address.
func answers(ctx context.Context, address string) bool {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return false
	}
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}, Timeout: 3 * time.Second}
	response, err := client.Do(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	return response.StatusCode == http.StatusOK
}
