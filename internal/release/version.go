package release

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"
)

// Version is a semantic version with a leading v, as `segue version` prints it.
type Version string

// ParseVersion reads a semantic version, with or without its v.
func ParseVersion(text string) (Version, error) {
	version := "v" + strings.TrimPrefix(text, "v")
	// The library alone would accept v1.2, too.
	if semver.Canonical(version)+semver.Build(version) != version {
		return "", errors.New("write a version as 1.2.0 or 1.3.0-rc.1")
	}
	return Version(version), nil
}

func (v Version) number() string { return strings.TrimPrefix(string(v), "v") }

// debian returns the version as dpkg must see it. To dpkg, a tilde sorts a
// pre-release before its release, and a hyphen would start a packager's revision.
func (v Version) debian() string {
	number := v.number()
	if semver.Prerelease(string(v)) != "" {
		number = strings.Replace(number, "-", "~", 1)
	}
	return strings.ReplaceAll(number, "-", ".")
}

// version follows the Go tool's rules: the commit's own tag, or else a
// pseudo-version that sorts after the latest tag before it, and +dirty for
// changes that are not committed.
func (c checkout) version(ctx context.Context) (Version, error) {
	version, err := c.committedVersion(ctx)
	if err != nil {
		return "", err
	}
	changes, err := c.git(ctx, "status", "--porcelain")
	if changes != "" {
		version += "+dirty"
	}
	return Version(version), err
}

func (c checkout) committedVersion(ctx context.Context) (string, error) {
	own, err := c.highestTag(ctx, "--points-at")
	if err != nil || own != "" {
		return own, err
	}
	earlier, err := c.highestTag(ctx, "--merged")
	if err != nil {
		return "", err
	}
	hash, date, err := c.head(ctx)
	if err != nil {
		return "", err
	}
	return module.PseudoVersion(semver.Major(earlier), earlier, date, hash[:12]), nil
}

// highestTag returns the highest version among the tags that stand in some
// relation to HEAD, or nothing if there is none.
func (c checkout) highestTag(ctx context.Context, relation string) (string, error) {
	listing, err := c.git(ctx, "tag", relation, "HEAD")
	tags := slices.DeleteFunc(strings.Fields(listing), func(tag string) bool { return semver.Canonical(tag) != tag })
	if len(tags) == 0 {
		return "", err
	}
	return slices.MaxFunc(tags, semver.Compare), nil
}

func (c checkout) head(ctx context.Context) (hash string, date time.Time, err error) {
	line, err := c.git(ctx, "log", "-1", "--no-show-signature", "--format=%H %ct")
	if err != nil {
		return "", date, err
	}
	var seconds int64
	_, err = fmt.Sscan(line, &hash, &seconds)
	return hash, time.Unix(seconds, 0).UTC(), err
}

// date returns the time to give every file: SOURCE_DATE_EPOCH, the convention of
// reproducible builds, or else the commit's, or else the present.
func (c checkout) date(ctx context.Context) (time.Time, error) {
	if epoch := os.Getenv("SOURCE_DATE_EPOCH"); epoch != "" {
		seconds, err := strconv.ParseUint(epoch, 10, 32)
		if err != nil {
			return time.Time{}, fmt.Errorf("SOURCE_DATE_EPOCH is %q, and not a number of seconds since 1970", epoch)
		}
		return time.Unix(int64(seconds), 0).UTC(), nil
	}
	if _, date, err := c.head(ctx); err == nil {
		return date, nil
	}
	return time.Now().UTC().Truncate(time.Second), nil
}
