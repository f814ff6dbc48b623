package localnode

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"segue/deploy"
	"segue/internal/files/atomicfile"
	"segue/internal/process/config"
	"segue/plugin"
)

const header = `# segue up writes this file at each start of the node. Put settings of your own in
# config/application.yml beside it, which outranks it.
`

var (
	placeholder = regexp.MustCompile(`\$\{(\w+)`)
	heapSize    = regexp.MustCompile(`^[1-9]\d*[mMgG]$`)
	// forTheNode matches the variables whose change calls for a new start of the node.
	forTheNode = regexp.MustCompile(`(?i)^(_?JAVA|JDK|LAVALINK|PLUGINS|SERVER|SPRING|LOGGING|METRICS|SENTRY|YOUTUBE|SPOTIFY)_`)
)

// readSettings gives the node the host's environment without the bot's own
// settings, and a value for each placeholder that the host has set, in .env too.
func (n *Node) readSettings() error {
	n.heap = cmp.Or(n.options.Settings("LAVALINK_HEAP"), "1g")
	if !heapSize.MatchString(n.heap) {
		return fmt.Errorf("LAVALINK_HEAP: %q is no size: write it as 512m or 2g", n.heap)
	}
	var placeholders []string
	for _, found := range placeholder.FindAllStringSubmatch(deploy.ApplicationYML, -1) {
		placeholders = append(placeholders, found[1])
	}
	n.env = slices.DeleteFunc(os.Environ(), func(pair string) bool {
		name, _, _ := strings.Cut(strings.ToUpper(pair), "=")
		return belongsToTheBot(name) || slices.Contains(placeholders, name)
	})
	for _, name := range placeholders {
		if value := n.options.Settings(name); value != "" { // an empty one would hide the default
			n.env = append(n.env, name+"="+value)
		}
	}
	return nil
}

func belongsToTheBot(name string) bool {
	return strings.HasPrefix(name, "SEGUE_") || strings.HasPrefix(name, "DISCORD_") ||
		slices.ContainsFunc(config.Settings(), func(setting config.Setting) bool { return setting.Name == name })
}

// launchEnv repeats the address and the password, because the environment
// outranks every file, and some hosts set SERVER_PORT for their own ends.
func (n *Node) launchEnv() []string {
	return slices.Concat(n.env, []string{
		"SERVER_ADDRESS=" + loopback, "SERVER_PORT=" + strconv.Itoa(n.state.Port), "LAVALINK_SERVER_PASSWORD=" + n.state.Password,
	})
}

func (n *Node) writeSettings() error {
	settings := map[string]any{}
	if err := yaml.Unmarshal([]byte(deploy.ApplicationYML), &settings); err != nil {
		return err
	}
	section(settings, "server")["address"] = loopback
	section(settings, "server")["port"] = n.state.Port
	section(section(settings, "lavalink"), "server")["password"] = n.state.Password
	content, err := yaml.Marshal(settings)
	if err != nil {
		return err
	}
	return atomicfile.Write(n.path("application.yml"), append([]byte(header), content...))
}

func section(parent map[string]any, name string) map[string]any {
	child, found := parent[name].(map[string]any)
	if !found {
		child = map[string]any{}
		parent[name] = child
	}
	return child
}

// fingerprint sums up what a node was started with, short of looking at its jars.
func (n *Node) fingerprint() string {
	env := slices.DeleteFunc(slices.Clone(n.env), func(pair string) bool { return !forTheNode.MatchString(pair) })
	slices.Sort(env)
	own, _ := os.ReadFile(n.path("config/application.yml")) // most hosts have none
	sum := sha256.Sum256(fmt.Appendln(nil, deploy.ApplicationYML, n.options.Versions, sha256.Sum256(plugin.Jar), n.options.Jar, n.heap, env, own))
	return fmt.Sprintf("%x", sum)
}
