package main

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// The scripts list every word themselves. The library's own run the half-typed
// command line again at each Tab, and stop working after a "--".
var completions = map[string]func(*cli.App) (string, error){
	"bash": func(app *cli.App) (string, error) { return bashCompletion(app), nil },
	"zsh": func(app *cli.App) (string, error) {
		return "autoload -Uz compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n" + bashCompletion(app), nil
	},
	"fish": (*cli.App).ToFishCompletion,
}

func completionCommand() command {
	parent := command{
		name: "completion", usage: "print the script that completes commands and flags in a shell",
		about:    "With no shell named, it is the one in $SHELL, or else bash.",
		examples: []string{"completion bash > ~/.local/share/bash-completion/completions/segue"},
		action:   func(c *call) error { return printCompletion(c, filepath.Base(os.Getenv("SHELL"))) },
	}
	for _, shell := range slices.Sorted(maps.Keys(completions)) {
		parent.subcommands = append(parent.subcommands, command{
			name: shell, usage: "print the script for " + shell,
			examples: []string{fmt.Sprintf("completion %s > segue.%[1]s && source segue.%[1]s", shell)},
			action:   func(c *call) error { return printCompletion(c, shell) },
		})
	}
	return parent
}

func printCompletion(c *call, shell string) error {
	if completions[shell] == nil {
		shell = "bash"
	}
	script, err := completions[shell](c.cli.App)
	if err == nil {
		_, err = io.WriteString(c.cli.App.Writer, script)
	}
	return err
}

const bashScript = `_segue() {
  local i chosen=segue offered=
  for ((i = 1; i < COMP_CWORD; i++)); do
    case "${COMP_WORDS[i]}" in -*) break ;; esac
    chosen="$chosen ${COMP_WORDS[i]}"
  done
  case "$chosen" in
%s  esac
  # A flag's value is left to the shell, which offers files.
  case " $offered " in *" ${COMP_WORDS[COMP_CWORD-1]}= "*) return ;; esac
  COMPREPLY=($(compgen -W "${offered//=/}" -- "${COMP_WORDS[COMP_CWORD]}"))
}
complete -o default -F _segue segue
`

func bashCompletion(app *cli.App) string {
	return fmt.Sprintf(bashScript, bashCases("segue", app.VisibleCommands(), nil))
}

// bashCases offers the words that can follow a command. A flag that takes a value ends in "=".
func bashCases(path string, commands []*cli.Command, flags []cli.Flag) string {
	var words []string
	var below strings.Builder
	for _, command := range commands {
		words = append(words, command.Name)
		below.WriteString(bashCases(path+" "+command.Name, command.Subcommands, command.Flags))
	}
	for _, flag := range flags {
		word := "--" + flag.Names()[0]
		if _, isSwitch := flag.(*cli.BoolFlag); !isSwitch {
			word += "="
		}
		if flag != cli.HelpFlag {
			words = append(words, word)
		}
	}
	return fmt.Sprintf("    %q) offered=%q ;;\n%s", path, strings.Join(append(words, "--help"), " "), &below)
}
