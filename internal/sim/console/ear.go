package console

import (
	"fmt"
	"reflect"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
)

const (
	// noticeableGap keeps the moment between two tracks from being called silence.
	noticeableGap = 150 * time.Millisecond
	// noticeableJump is how far from the expected place a song has to be for a seek.
	noticeableJump = 750 * time.Millisecond
)

// ear follows the voice channel, and puts its changes into words.
type ear struct {
	stage stage
	guild *discordsim.Guild

	channel  *discordsim.Channel
	status   string
	lastPlay time.Time // when the last announced play began
	sounding bool
	sound    nodesim.Sound
	heardAt  time.Time
}

func (e *ear) news() (lines []string) {
	bot := e.guild.Bot
	channel := bot.VoiceChannel()
	if channel != nil && channel != e.channel {
		lines = append(lines, "* "+bot.Name+" joined "+channel.Name)
	}
	lines = append(lines, e.listen()...)
	if status := e.guild.Voice.Status(); status != e.status {
		if e.status = status; status != "" {
			lines = append(lines, "* "+e.guild.Voice.Name+"'s status: "+status)
		}
	}
	if channel == nil && e.channel != nil {
		lines = append(lines, "* "+bot.Name+" left "+e.channel.Name)
	}
	e.channel = channel
	return lines
}

func (e *ear) listen() (lines []string) {
	// The log is read last, so that it holds the play that the sound belongs to.
	sound, audible := e.stage.Audible(e.guild.ID)
	for _, play := range e.stage.Heard(e.guild.ID) {
		if play.Began.After(e.lastPlay) {
			e.lastPlay = play.Began
			lines = append(lines, describe(play.Track, play.From)+renderSettings(sound))
		}
	}
	switch {
	case lines != nil:
		e.sounding, e.heardAt = true, time.Now()
	case audible && e.differs(sound):
		lines = []string{describe(sound.Track, sound.Position) + renderSettings(sound)}
	case !audible && e.sounding && time.Since(e.heardAt) > noticeableGap:
		e.sounding = false
		lines = []string{"♪ (silence)"}
	}
	if audible {
		e.sounding, e.sound, e.heardAt = true, sound, time.Now()
	}
	return lines
}

func (e *ear) differs(sound nodesim.Sound) bool {
	expected := e.sound.Position + time.Duration(float64(time.Since(e.heardAt))*e.sound.Filters.Tempo())
	return !e.sounding || (sound.Position-expected).Abs() > noticeableJump ||
		sound.Volume != e.sound.Volume || !reflect.DeepEqual(sound.Filters, e.sound.Filters)
}

func describe(track nodesim.Track, position time.Duration) string {
	return fmt.Sprintf("♪ %s by %s, %s / %s", track.Title, track.Author, clock(position), lengthOf(track))
}
