package plugins_test

import (
	"bytes"
	"context"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"segue/deploy"
	"segue/internal/cli/download"
	"segue/internal/cli/plugins"
	"segue/internal/sim/mirrorsim"
	"segue/internal/sim/testkit"
	"segue/plugin"
)

const mainBranch = "https://api.github.com/repos/lavalink-devs/youtube-source/commits/main"

var (
	youtube = snapshot("a")
	lavasrc = deploy.Plugin{Name: "lavasrc-plugin", Group: "x", Version: "4.0.0", Needs: youtube.Name}
	lyrics  = deploy.Plugin{Name: "lyrics-plugin", Group: "x", Version: "1.0.0", Gives: "/lyrics"}
)

func snapshot(digit string) deploy.Plugin {
	return deploy.Plugin{Name: "youtube-plugin", Group: "dev.lavalink.youtube", Version: strings.Repeat(digit, 40), Follows: "1.18.2"}
}

func release(version string) deploy.Plugin {
	return deploy.Plugin{Name: youtube.Name, Group: youtube.Group, Version: version}
}

type fixture struct {
	*testing.T
	plugins.Folder
	mirror *mirrorsim.Mirror
	told   strings.Builder
}

func setUp(t *testing.T) *fixture {
	t.Parallel()
	f := &fixture{T: t, mirror: mirrorsim.New(t)}
	f.Folder = plugins.Folder{Path: t.TempDir(), Client: download.NewClient(f.mirror.URL, &f.told), Pinned: []deploy.Plugin{youtube, lavasrc, lyrics}}
	f.publish(lavasrc, lyrics)
	f.Pinned[0].SHA256 = f.mirror.Put(youtube.URL(), []byte(youtube.File()))
	return f
}

func (f *fixture) publish(published ...deploy.Plugin) {
	for _, version := range published {
		f.mirror.PutPlugin(version, []byte(version.File()))
	}
}

// announce says which releases there are, and which commit is the newest.
func (f *fixture) announce(head deploy.Plugin, releases ...string) {
	f.mirror.Put(mainBranch, []byte(`{"sha": "`+head.Version+`"}`))
	f.mirror.Put(release("").MetadataURL(), []byte(
		"<metadata><versioning><versions><version>"+strings.Join(releases, "</version><version>")+"</version></versions></versioning></metadata>"))
}

// leaves expects a pass over the folder to miss so many plugins, to say something, and to leave these jars.
func (f *fixture) leaves(pass func(context.Context) (int, error), wantMissing int, said string, want ...deploy.Plugin) {
	f.Helper()
	f.told.Reset()
	f.mirror.TakeRequests()
	missing, err := pass(f.Context())
	if err != nil {
		f.told.WriteString("error: " + err.Error())
	}
	if missing != wantMissing || !strings.Contains(f.told.String(), said) || (err != nil) != strings.HasPrefix(said, "error: ") {
		f.Fatalf("%d are missing, after:\n%s", missing, &f.told)
	}
	var names []string
	for _, wanted := range want {
		names = append(names, f.path(wanted))
	}
	slices.Sort(names)
	if jars := testkit.Must(filepath.Glob(filepath.Join(f.Path, "*.jar"))); !slices.Equal(jars, names) {
		f.Fatalf("the jars are %q", jars)
	}
}

func (f *fixture) path(of deploy.Plugin) string { return filepath.Join(f.Path, of.File()) }

func (f *fixture) write(path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		f.Fatal(err)
	}
}

func TestASecondStartAsksForNothing(t *testing.T) {
	f := setUp(t)
	f.leaves(f.Install, 0, "Downloading youtube-plugin aaaaaaa (", youtube, lavasrc, lyrics)
	f.leaves(f.Install, 0, "", youtube, lavasrc, lyrics)
	if asked := f.mirror.TakeRequests(); len(asked) > 0 {
		t.Errorf("it asked for %q", asked)
	}
}

func TestAPluginWithNoChecksumIsNotInstalled(t *testing.T) {
	f := setUp(t)
	f.mirror.Handle(lyrics.URL()+".sha256", nil)
	f.leaves(f.Install, 1, "Going without lyrics-plugin (for /lyrics)", youtube, lavasrc)
	f.publish(lyrics)
	f.leaves(f.Install, 0, "", youtube, lavasrc, lyrics)
}

func TestAPluginIsHeldBackWhileTheOneThatItNeedsIsMissing(t *testing.T) {
	f := setUp(t)
	f.leaves(f.Install, 0, "", youtube, lavasrc, lyrics)
	_ = os.Remove(f.path(youtube))
	f.mirror.Handle(youtube.URL(), nil)
	f.leaves(f.Install, 2, "it needs youtube-plugin", lyrics)
	f.publish(youtube)
	f.leaves(f.Install, 0, "", youtube, lavasrc, lyrics)
}

func TestASilentRepositoryIsAskedOnceAndBriefly(t *testing.T) {
	f := setUp(t)
	f.mirror.Handle(youtube.URL(), nil)
	f.mirror.Handle(lyrics.URL(), nil)
	f.leaves(f.Install, 3, "404 Not Found; if that snapshot was withdrawn, --update finds another")
	f.mirror.Handle(youtube.URL(), func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	f.leaves(f.Install, 3, "nothing came for 2s")
	if asked := f.mirror.TakeRequests(); len(asked) > 1 {
		t.Errorf("it asked for %q", asked)
	}
}

func TestADamagedJarIsDeleted(t *testing.T) {
	f := setUp(t)
	f.leaves(f.Install, 0, "", youtube, lavasrc, lyrics)
	f.write(f.path(lyrics), "damaged")
	f.leaves(f.Install, 1, "error: lyrics-plugin 1.0.0 failed its checksum", youtube, lavasrc)
	f.leaves(f.Install, 0, "", youtube, lavasrc, lyrics)
}

func TestADamagedRecordCostsNoPlugin(t *testing.T) {
	f := setUp(t)
	f.leaves(f.Install, 0, "", youtube, lavasrc, lyrics)
	for _, record := range []string{"{", "null", `{"lyrics-plugin": {}}`} {
		f.write(filepath.Join(f.Path, "installed.json"), record)
		f.leaves(f.Install, 0, "", youtube, lavasrc, lyrics)
	}
}

func TestANewPinReplacesTheOldJarOnceItCanBeHad(t *testing.T) {
	f := setUp(t)
	own := deploy.Plugin{Name: "lyrics-plugin-extras", Version: "1.0.0"}
	f.write(f.path(own), "the host's own")
	f.leaves(f.Install, 0, "", youtube, lavasrc, lyrics, own)
	f.Pinned[2].Version = "2.0.0"
	f.leaves(f.Install, 1, "Keeping lyrics-plugin 1.0.0 until", youtube, lavasrc, lyrics, own)
	f.publish(f.Pinned[2])
	f.leaves(f.Install, 0, "", youtube, lavasrc, f.Pinned[2], own)
	f.Pinned = f.Pinned[:2]
	f.leaves(f.Install, 0, "", youtube, lavasrc, own)
}

func TestUpdateOnlyMovesForward(t *testing.T) {
	f := setUp(t)
	f.publish(release("1.9.0"), release("1.18.2"), release("1.19.0"), release("1.100.0"), snapshot("b"), snapshot("d"))
	f.announce(youtube, "1.18.2", "1.9.0", "2.0.0-rc1", "../3.0.0")
	f.leaves(f.Update, 0, "There is nothing newer than youtube-plugin aaaaaaa", youtube, lavasrc, lyrics)

	f.announce(snapshot("b"), "1.18.2")
	f.leaves(f.Update, 0, "Moved from youtube-plugin aaaaaaa to youtube-plugin bbbbbbb", snapshot("b"), lavasrc, lyrics)
	f.leaves(f.Install, 0, "", snapshot("b"), lavasrc, lyrics)

	f.announce(snapshot("c"), "1.100.0", "1.19.0") // the commit of a release has no snapshot
	f.leaves(f.Update, 0, "to youtube-plugin 1.100.0", release("1.100.0"), lavasrc, lyrics)
	f.leaves(f.Update, 0, "nothing newer", release("1.100.0"), lavasrc, lyrics)
	f.announce(snapshot("d"), "1.100.0")
	f.leaves(f.Update, 0, "", snapshot("d"), lavasrc, lyrics)
	f.leaves(f.Update, 0, "nothing newer", snapshot("d"), lavasrc, lyrics)

	f.Pinned[0] = release("1.19.0") // as a later release of Segue might
	f.leaves(f.Install, 0, "", release("1.19.0"), lavasrc, lyrics)
}

func TestAFailedUpdateKeepsThePresentPlugin(t *testing.T) {
	f := setUp(t)
	f.leaves(f.Install, 0, "", youtube, lavasrc, lyrics)
	f.leaves(f.Update, 1, "Cannot update youtube-plugin", youtube, lavasrc, lyrics)
	f.announce(release("../../x"), "1.18.2")
	f.leaves(f.Update, 1, "names no commit", youtube, lavasrc, lyrics)
	f.announce(youtube, "2.0.0")
	f.publish(release("2.0.0"))
	f.mirror.Put(release("2.0.0").URL(), []byte("damaged"))
	f.leaves(f.Update, 0, "error: youtube-plugin 2.0.0 failed its checksum", youtube, lavasrc, lyrics)
}

func TestSeguesOwnPluginReplacesEveryOtherCopyAndAsksNobody(t *testing.T) {
	f := setUp(t)
	own := deploy.Plugin{Name: plugin.Name, Version: plugin.Version}
	for _, name := range []string{plugin.File(), plugin.Name + ".jar", plugin.Name + "-0.9.0.jar", plugin.Name + "-7.0.0.jar"} {
		f.write(filepath.Join(f.Path, name), "another build")
	}
	f.leaves(func(context.Context) (int, error) { return 0, f.InstallOwn() }, 0, "", own)
	if asked := f.mirror.TakeRequests(); len(asked) > 0 {
		t.Errorf("it asked for %q", asked)
	}
	f.leaves(f.Install, 0, "", youtube, lavasrc, lyrics, own)
	if !bytes.Equal(testkit.Must(os.ReadFile(f.path(own))), plugin.Jar) {
		t.Error("the other build has stayed")
	}
	if mode := testkit.Must(os.Stat(f.path(own))).Mode(); mode&0o004 == 0 {
		t.Errorf("a node that runs as another user cannot read a file of mode %v", mode)
	}
}
