// Package deploy_test checks the Compose set-up as far as is possible without a Docker engine.
package deploy_test

import (
	"bytes"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/compose-spec/compose-go/v2/loader"
	"github.com/compose-spec/compose-go/v2/types"
	"go.yaml.in/yaml/v3"

	"segue/deploy"
	"segue/internal/lavalink"
	"segue/internal/process/config"
	"segue/internal/sim/testkit"
)

func load(t *testing.T, environment types.Mapping) (*types.Project, error) {
	return loader.LoadWithContext(t.Context(), types.ConfigDetails{
		WorkingDir: "..", ConfigFiles: types.ToConfigFiles([]string{"../docker-compose.yml"}), Environment: environment,
	})
}

func services(t *testing.T) types.Services {
	return testkit.Must(load(t, types.Mapping{"DISCORD_TOKEN": "token"})).Services
}

func TestComposeAsksForTheToken(t *testing.T) {
	if _, err := load(t, nil); err == nil || !strings.Contains(err.Error(), "DISCORD_TOKEN") {
		t.Fatalf("got %v", err)
	}
}

func TestTheBotReadsEverySettingThatComposePasses(t *testing.T) {
	all := services(t)
	passed, read := all["bot"].Environment.ToMapping(), map[string]bool{}
	loaded := testkit.Must(config.Load(config.All, func(name string) string {
		read[name] = true
		return passed[name]
	}))
	for name := range passed {
		if !read[name] {
			t.Errorf("the bot does not read %s", name)
		}
	}
	node := all["lavalink"].Environment.ToMapping()
	want := lavalink.Address{URL: "http://lavalink:" + node["SERVER_PORT"], Password: node["LAVALINK_SERVER_PASSWORD"]}
	if !slices.Equal(loaded.Nodes, []lavalink.Address{want}) {
		t.Errorf("the bot would use %+v, not %+v", loaded.Nodes, want)
	}
}

func TestComposePassesOnTheHostsControlOfServers(t *testing.T) {
	given := types.Mapping{"DISCORD_TOKEN": "token", "SEGUE_GUILDS": "81384788765712384", "SEGUE_ERASE_AFTER": "never", "SEGUE_REQUEST_CHANNELS": "true"}
	passed := testkit.Must(load(t, given)).Services["bot"].Environment.ToMapping()
	for _, name := range []string{"SEGUE_GUILDS", "SEGUE_ERASE_AFTER", "SEGUE_REQUEST_CHANNELS"} {
		if passed[name] != given[name] {
			t.Errorf("the bot gets %q for %s", passed[name], name)
		}
	}
}

func TestOnlyTheBotIsReachableAndOnlyItReachesRedis(t *testing.T) {
	all := services(t)
	for name, service := range all {
		for _, port := range service.Ports {
			if name != "bot" || port.HostIP != "127.0.0.1" {
				t.Errorf("%s publishes %s:%s", name, port.HostIP, port.Published)
			}
		}
		meets := func(other string) bool {
			return slices.ContainsFunc(slices.Collect(maps.Keys(all[other].Networks)), func(network string) bool {
				_, shared := service.Networks[network]
				return shared
			})
		}
		if meets("redis") != (name == "bot" || name == "redis") || meets("lavalink") == (name == "redis") {
			t.Errorf("%s is on the wrong networks: %v", name, service.Networks)
		}
	}
}

func TestServicesRestartAreCheckedAndPinned(t *testing.T) {
	pinned := regexp.MustCompile(`^$|:\d+\.\d+\.\d+`)
	for name, service := range services(t) {
		if service.Restart != types.RestartPolicyUnlessStopped {
			t.Errorf("%s restarts %q", name, service.Restart)
		}
		if name != "yt-cipher" && (service.HealthCheck == nil || !pinned.MatchString(service.Image)) {
			t.Errorf("%s lacks a health check or a pinned image", name)
		}
	}
	redis := services(t)["redis"]
	if !strings.Contains(strings.Join(redis.Command, " "), "--appendonly yes") || redis.Volumes[0].Type != types.VolumeTypeVolume {
		t.Error("Redis does not keep an append-only file on a volume")
	}
}

func TestTheNodeHasItsPluginsAndOpensNoFiles(t *testing.T) {
	node := services(t)["lavalink"]
	content := testkit.Must(os.ReadFile(node.Volumes[0].Source))
	if string(content) != deploy.ApplicationYML {
		t.Error("Compose and segue up have different settings")
	}
	var settings struct {
		Lavalink struct {
			Plugins []any
			Server  struct{ Sources map[string]string }
		}
	}
	if err := yaml.Unmarshal(content, &settings); err != nil {
		t.Fatal(err)
	}
	if len(settings.Lavalink.Plugins) > 0 {
		t.Error("a declared plugin keeps the node from starting while its repository is down")
	}
	var plugins []string
	for _, plugin := range deploy.Pinned().Plugins {
		if plugin.Needs != "" && !slices.Contains(plugins, plugin.Needs) {
			t.Errorf("%s does not come after %s", plugin.Name, plugin.Needs)
		}
		plugins = append(plugins, plugin.Name)
		if release := strings.Contains(plugin.Version, "."); release != strings.Contains(plugin.URL(), "/releases/") {
			t.Errorf("%s is sought in the wrong repository", plugin.Name)
		}
	}
	if want := []string{lavalink.YouTubePlugin, lavalink.LavaSrcPlugin, lavalink.LyricsPlugin, lavalink.SponsorBlockPlugin}; !slices.Equal(plugins, want) {
		t.Errorf("the plugins are %v", plugins)
	}
	if sources := settings.Lavalink.Server.Sources; sources["local"] != "false" || sources["youtube"] != "false" || sources["soundcloud"] != "true" {
		t.Errorf("the sources are %v", sources)
	}
	manual := testkit.Must(os.ReadFile("../docs/settings.md"))
	for _, placeholder := range regexp.MustCompile(`\$\{(\w+)`).FindAllSubmatch(content, -1) {
		if node.Environment[string(placeholder[1])] == nil {
			t.Errorf("Compose does not pass %s", placeholder[1])
		}
		if !bytes.Contains(manual, []byte("`"+string(placeholder[1])+"`")) {
			t.Errorf("docs/settings.md lacks %s", placeholder[1])
		}
	}
}

// A test of cmd/segue runs the entry point of this stage, and compares its image with the pinned version.
func TestTheNodeIsTheDockerfilesAndKeepsItsPlugins(t *testing.T) {
	node := services(t)["lavalink"]
	if node.Build == nil || node.Build.Target != "lavalink" || node.Entrypoint != nil {
		t.Errorf("the node is built as %+v, and starts with %q", node.Build, node.Entrypoint)
	}
	if kept := node.Volumes[1]; kept.Type != types.VolumeTypeVolume || kept.Target != "/opt/Lavalink/plugins" {
		t.Errorf("the plugins' volume is %v", kept)
	}
}

func TestTheHostsSettingsReachTheNode(t *testing.T) {
	set := types.Mapping{
		"LAVALINK_HTTP_SOURCE": "false", "YOUTUBE_OAUTH": "true", "YOUTUBE_REFRESH_TOKEN": "refresh",
		"SPOTIFY_ENABLED": "true", "SPOTIFY_CLIENT_ID": "id", "SPOTIFY_CLIENT_SECRET": "secret",
	}
	others := types.Mapping{"DISCORD_TOKEN": "token", "LAVALINK_HEAP": "3g", "LAVALINK_PASSWORD": "sesame"}
	node := testkit.Must(load(t, others.Merge(set))).Services["lavalink"].Environment.ToMapping()
	for name, value := range set {
		if node[name] != value || !strings.Contains(deploy.ApplicationYML, "${"+name+":") {
			t.Errorf("%s does not reach the node's configuration", name)
		}
	}
	if node["_JAVA_OPTIONS"] != "-Xmx3g" || node["LAVALINK_SERVER_PASSWORD"] != "sesame" || node["YOUTUBE_CIPHER_URL"] != "http://yt-cipher:8001" {
		t.Errorf("the node's environment is %v", node)
	}
}

func TestOneLineGivesTheBotALibrary(t *testing.T) {
	const server = "subsonic+https://ada:s3cret@music.example"
	for name, test := range map[string]struct {
		given   types.Mapping
		want    []string
		mounted string
	}{
		"none":     {types.Mapping{}, nil, "volume no-music"},
		"a folder": {types.Mapping{"MUSIC_FOLDER": "/srv/my music"}, []string{"/music"}, "bind /srv/my music"},
		"a server": {types.Mapping{"SEGUE_LIBRARY": server}, []string{"subsonic+https://music.example"}, "volume no-music"},
		"both":     {types.Mapping{"MUSIC_FOLDER": "/m", "SEGUE_LIBRARY": server + "/sub"}, []string{"/music", "subsonic+https://music.example/sub"}, "bind /m"},
	} {
		test.given["DISCORD_TOKEN"] = "token"
		bot := testkit.Must(load(t, test.given)).Services["bot"]
		loaded := testkit.Must(config.Load(config.All, config.Pairs(bot.Environment.ToMapping().Values())))
		var libraries []string
		for _, location := range loaded.Libraries {
			libraries = append(libraries, location.String())
		}
		if !slices.Equal(libraries, test.want) || loaded.MediaURL != "http://bot:8080" {
			t.Errorf("%s: the bot serves %q at %s", name, libraries, loaded.MediaURL)
		}
		if music := bot.Volumes[0]; music.Type+" "+music.Source != test.mounted || music.Target != "/music" || !music.ReadOnly {
			t.Errorf("%s: the bot mounts %+v", name, music)
		}
	}
}
