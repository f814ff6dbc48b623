package bot

import (
	"context"
	"sync"

	"segue/internal/sources/catalog/configured"
	"segue/internal/sources/library"
)

// runLibraries says once what is wrong with a music server, and keeps the folders'
// indexes up to date. It runs on standby too, since any process may be asked for audio.
func (p *process) runLibraries(ctx context.Context, libraries *configured.Set) {
	if caution := p.config.MediaCaution(); caution != "" {
		p.log.Warn(caution)
	}
	var checks sync.WaitGroup
	defer checks.Wait()
	for _, entry := range libraries.Entries {
		if entry.Location.Kind == library.Folder { // its scan says so
			continue
		}
		checks.Go(func() {
			if err := entry.Library.Check(ctx); err != nil && ctx.Err() == nil {
				p.log.Warn("a music server does not work; each request will try it again", "library", entry.Name, "error", err)
			}
		})
	}
	libraries.Run(ctx)
}
