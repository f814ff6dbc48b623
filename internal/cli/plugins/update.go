package plugins

import (
	"cmp"
	"context"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"

	"golang.org/x/mod/semver"

	"segue/deploy"
	"segue/internal/cli/download"
	"segue/internal/lavalink"
)

// A version becomes part of a file's name, so nothing else is taken for one.
var (
	releasePattern = regexp.MustCompile(`^\d+\.\d+\.\d+$`)
	commitPattern  = regexp.MustCompile(`^[0-9a-f]{40}$`)
)

// Update is [Folder.Install], but first moves the YouTube plugin to its newest
// version. If that cannot be fetched, it counts as missing and the present one stays.
func (f Folder) Update(ctx context.Context) (missing int, err error) {
	const name = lavalink.YouTubePlugin
	index := slices.IndexFunc(f.Pinned, func(plugin deploy.Plugin) bool { return plugin.Name == name })
	if index < 0 {
		return 0, fmt.Errorf("%s is not among the node's plugins", name)
	}
	i, err := f.open()
	if err != nil {
		return 0, err
	}
	failure := i.update(ctx, f.Pinned[index])
	if failure != nil && !isChecksum(failure) && ctx.Err() == nil {
		f.Client.Tell("Cannot update %s: %v", name, failure)
	}
	missing, err = i.installAll(ctx)
	if isChecksum(failure) {
		return missing, failure
	}
	if failure != nil {
		missing = max(missing, 1)
	}
	return missing, err
}

func (i *installation) update(ctx context.Context, pinned deploy.Plugin) error {
	present := i.wanted(pinned).Plugin
	newest, err := i.newest(ctx, present)
	if err != nil {
		return err
	}
	if newest.Version == present.Version {
		i.Client.Tell("There is nothing newer than %s", label(present))
		return nil
	}
	if err := i.fetch(ctx, entry{Plugin: newest, Replaces: pinned.Version}); err != nil {
		return err
	}
	i.Client.Tell("Moved from %s to %s", label(present), label(newest))
	return nil
}

// newest prefers a release. Failing a newer one it takes the snapshot of the
// main branch, since a fix for YouTube can wait months for a release.
func (i *installation) newest(ctx context.Context, present deploy.Plugin) (deploy.Plugin, error) {
	base := cmp.Or(present.Follows, present.Version)
	release, err := i.newestRelease(ctx, deploy.Plugin{Name: present.Name, Group: present.Group, Version: base})
	if err != nil || release.Version != base {
		return release, err
	}
	snapshot := deploy.Plugin{Name: present.Name, Group: present.Group, Follows: base}
	snapshot.Version, err = i.mainBranch(ctx)
	if err == nil && snapshot.Version != present.Version {
		snapshot.SHA256, err = i.Client.Checksum(ctx, snapshot.URL()+".sha256")
	}
	if isNotFound(err) { // a commit that was released has no snapshot, and a mirror may have releases alone
		return present, nil
	}
	return snapshot, err
}

func (i *installation) newestRelease(ctx context.Context, release deploy.Plugin) (deploy.Plugin, error) {
	content, err := i.Client.Read(ctx, release.MetadataURL())
	if err != nil {
		return release, err
	}
	var listed struct {
		Release  string   `xml:"versioning>release"`
		Versions []string `xml:"versioning>versions>version"`
	}
	if err := xml.Unmarshal(content, &listed); err != nil {
		return release, fmt.Errorf("%s is no list of versions: %w", release.MetadataURL(), err)
	}
	for _, version := range append(listed.Versions, listed.Release) {
		if releasePattern.MatchString(version) && semver.Compare("v"+version, "v"+release.Version) > 0 {
			release.Version = version
		}
	}
	return release, nil
}

// mainBranch asks GitHub for the newest commit. The repository's own list of
// snapshots would not do: it mixes every branch, in no order.
func (i *installation) mainBranch(ctx context.Context) (string, error) {
	const address = "https://api.github.com/repos/lavalink-devs/youtube-source/commits/main"
	content, err := i.Client.Read(ctx, address)
	if err != nil {
		return "", err
	}
	var commit struct{ SHA string }
	if json.Unmarshal(content, &commit) != nil || !commitPattern.MatchString(commit.SHA) {
		return "", errors.New(address + " names no commit")
	}
	return commit.SHA, nil
}

func isNotFound(err error) bool {
	refusal, refused := errors.AsType[*download.StatusError](err)
	return refused && refusal.Status == http.StatusNotFound
}
