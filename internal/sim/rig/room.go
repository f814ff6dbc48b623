package rig

import (
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/testkit"
	"segue/queue"
)

// Room is a guild as a test acts in it.
type Room struct {
	T     testing.TB
	Guild *discordsim.Guild
	ID    queue.GuildID
	// Ada is in the voice channel, and has no special rights.
	Ada *discordsim.Member

	rig *Rig
}

// Do has Ada type a command, and expects each of some texts in the reply.
func (r Room) Do(line string, expected ...string) discordsim.Reply {
	r.T.Helper()
	return r.Expect(r.Ada.Type(line), expected...)
}

// Manage is [Room.Do] for the guild's owner.
func (r Room) Manage(line string, expected ...string) discordsim.Reply {
	r.T.Helper()
	return r.Expect(r.Guild.Owner.Type(line), expected...)
}

// Expect waits for a reply, and expects each of some texts in it.
func (r Room) Expect(interaction *discordsim.Interaction, expected ...string) discordsim.Reply {
	r.T.Helper()
	reply := Await(r.T, interaction)
	for _, text := range expected {
		if !strings.Contains(reply.Text(), text) {
			r.T.Fatalf("the reply lacks %q:\n%s", text, reply.Text())
		}
	}
	return reply
}

// Refused expects a private reply that gives a reason.
func (r Room) Refused(interaction *discordsim.Interaction, reason string) discordsim.Reply {
	r.T.Helper()
	reply := r.Expect(interaction, reason)
	if reply.Callback == discordsim.Deferred { // a public placeholder holds the reason until a private message does
		r.rig.Until("the refusal is private", func() bool {
			reply = interaction.Reply()
			return reply.Private
		})
	}
	if !reply.Messages[len(reply.Messages)-1].Private {
		r.T.Fatalf("a refusal is public:\n%s", reply.Text())
	}
	return reply
}

// Song adds a track to the catalogue that is too long to run out during a test.
func (r Room) Song(title string) nodesim.Track { return r.rig.Catalogue.Song(title, 10*time.Minute) }

// Queue has Ada play new songs, and waits until the first of the guild's is heard.
func (r Room) Queue(titles ...string) (tracks []nodesim.Track) {
	r.T.Helper()
	for _, title := range titles {
		tracks = append(tracks, r.Song(title))
		r.Do("/play "+tracks[len(tracks)-1].URI, title)
	}
	r.rig.Until("something is heard", func() bool { return len(r.rig.Heard(r.Guild.ID)) > 0 })
	return tracks
}

// Sounds waits until what is audible meets a condition, and returns it.
func (r Room) Sounds(what string, condition func(nodesim.Sound) bool) (sound nodesim.Sound) {
	r.T.Helper()
	r.rig.Until("the guild hears "+what, func() (audible bool) {
		sound, audible = r.rig.Audible(r.Guild.ID)
		return audible && condition(sound)
	})
	return sound
}

// Hears waits until a track is audible.
func (r Room) Hears(title string) nodesim.Sound {
	r.T.Helper()
	return r.Sounds(title, func(sound nodesim.Sound) bool { return sound.Title == title })
}

// HearsAt waits until a track is audible at a position, or up to half a minute past it.
func (r Room) HearsAt(title string, position time.Duration) nodesim.Sound {
	r.T.Helper()
	return r.Sounds(title+" at "+position.String(), func(sound nodesim.Sound) bool {
		return sound.Title == title && sound.Position >= position && sound.Position < position+30*time.Second
	})
}

// Next lets the current track finish, and waits for the one expected.
func (r Room) Next(title string) nodesim.Sound {
	r.T.Helper()
	plays := len(r.rig.Heard(r.Guild.ID))
	r.rig.Finish(r.Guild.ID)
	r.rig.Until("another play is heard", func() bool { return len(r.rig.Heard(r.Guild.ID)) > plays })
	return r.Hears(title)
}

// Silent waits until nothing is audible.
func (r Room) Silent() {
	r.T.Helper()
	r.rig.Until("the guild hears nothing", func() bool {
		_, audible := r.rig.Audible(r.Guild.ID)
		return !audible
	})
}

// Gone waits until the bot is out of voice and has no player.
func (r Room) Gone() {
	r.T.Helper()
	r.rig.Until("the bot has left", func() bool { return r.Guild.Bot.VoiceChannel() == nil && len(r.rig.Players(r.Guild.ID)) == 0 })
}

// HasHeard expects exactly these plays to have been audible so far.
func (r Room) HasHeard(titles ...string) {
	r.T.Helper()
	if heard := r.rig.HeardTitles(r.Guild.ID); !slices.Equal(heard, titles) {
		r.T.Fatalf("the guild has heard %q, not %q", heard, titles)
	}
}

// Stored returns the guild's state in the store.
func (r Room) Stored() *queue.State {
	return new(testkit.Must(r.rig.Store().Load(r.T.Context(), r.ID)).State)
}

// Holds waits until the store has these tracks, the current one first.
func (r Room) Holds(titles ...string) {
	r.T.Helper()
	var held []string
	matches := false
	defer func() {
		if !matches {
			r.T.Logf("the store holds %q", held)
		}
	}()
	r.rig.Until("the store holds "+strings.Join(titles, ", "), func() bool {
		loaded, err := r.rig.Store().Load(r.T.Context(), r.ID)
		held = nil
		for _, entry := range loaded.State.Entries() {
			held = append(held, entry.Track.Title)
		}
		matches = err == nil && slices.Equal(held, titles)
		return matches
	})
}

// Posts waits for a message of the bot's own in the text channel that holds each of some texts.
func (r Room) Posts(expected ...string) discordsim.Message {
	r.T.Helper()
	return r.PostsIn(r.Guild.Text, expected...)
}

// PostsIn is [Room.Posts] for any channel.
func (r Room) PostsIn(channel *discordsim.Channel, expected ...string) (found discordsim.Message) {
	r.T.Helper()
	r.rig.Until("the bot posts "+strings.Join(expected, ", "), func() bool {
		for _, found = range channel.Posts() {
			if !slices.ContainsFunc(expected, func(text string) bool { return !strings.Contains(found.Text(), text) }) {
				return true
			}
		}
		return false
	})
	return found
}
