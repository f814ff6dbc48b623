// Package deploy_test checks the Compose set-up as far as is possible without a Docker engine.
package deploy_test

import (
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/compose-spec/compose-go/v2/loader"
	"github.com/compose-spec/compose-go/v2/types"
	"go.yaml.in/yaml/v3"

	"segue/internal/config"
	"segue/internal/lavalink"
	"segue/internal/testkit"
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
	var settings struct {
		Lavalink struct {
			Plugins []struct {
				Dependency string
				Snapshot   bool
			}
			Server struct{ Sources map[string]bool }
		}
	}
	if err := yaml.Unmarshal(content, &settings); err != nil {
		t.Fatal(err)
	}
	var plugins []string
	for _, plugin := range settings.Lavalink.Plugins {
		coordinates := strings.Split(plugin.Dependency, ":")
		plugins = append(plugins, coordinates[1])
		if release := strings.Contains(coordinates[2], "."); release == plugin.Snapshot {
			t.Errorf("%s is sought in the wrong repository", plugin.Dependency)
		}
	}
	if want := []string{lavalink.YouTubePlugin, lavalink.LavaSrcPlugin, lavalink.LyricsPlugin, lavalink.SponsorBlockPlugin}; !slices.Equal(plugins, want) {
		t.Errorf("the plugins are %v", plugins)
	}
	if sources := settings.Lavalink.Server.Sources; sources["local"] || sources["youtube"] || !sources["soundcloud"] {
		t.Errorf("the sources are %v", sources)
	}
	for _, placeholder := range regexp.MustCompile(`\$\{(\w+)`).FindAllSubmatch(content, -1) {
		if node.Environment[string(placeholder[1])] == nil {
			t.Errorf("Compose does not pass %s", placeholder[1])
		}
	}
}
