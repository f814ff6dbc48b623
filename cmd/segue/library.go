package main

func libraryCommand() command {
	return command{
		name: "library", usage: "scan and search the host's own music",
		examples: []string{"library scan"},
		subcommands: []command{{
			name: "scan", usage: "bring each folder's index up to date, and name the files that cannot be played",
			about: "A running bot does this by itself, and shares the index. A music server is only asked whether it\n" +
				"works. It exits with 1 if a library cannot be read.",
			examples: []string{"library scan", "library scan --library /srv/music --json"},
			needs:    librarySettings, action: scanLibraries,
			flags: listing(switchFlag("full", "read every file, and forget the songs of disks that are not mounted")),
		}, {
			name: "search", usage: "list the libraries' songs that match some words",
			examples: []string{`library search --query "harbour lights beacon"`},
			needs:    librarySettings, required: []string{"query"}, action: searchLibraries,
			flags: listing(textFlag("query", "`WORDS` of a title, an artist or an album")),
		}},
	}
}
