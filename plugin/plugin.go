// Package plugin holds Segue's Lavalink plugin as a built jar, so that
// installing Segue needs no Java. Its sources are in src.
package plugin

import _ "embed" // for Jar

//go:generate mvn --batch-mode --quiet -Dmaven.test.skip -Djar.directory=. clean package

const (
	// Name is the plugin's name in its manifest, and in a node's list of plugins.
	Name = "segue-plugin"
	// Version is the version of [Jar]. Its major is that of the protocol.
	Version = "1.0.0"
)

// Jar is the plugin. It must not be changed.
//
//go:embed segue-plugin.jar
var Jar []byte

// File returns the name for [Jar] in a node's folder of plugins.
func File() string { return Name + "-" + Version + ".jar" }
