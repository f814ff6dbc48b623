package realnode_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/pion/opus"

	"segue/internal/sim/icecast"
	"segue/internal/sim/music"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
	"segue/internal/sim/voicesim"
)

const (
	targetLUFS      = -18
	materialSeconds = 60
	noPiece         = -1
)

// material is a test recording. Its filter shapes a piece of the repertoire, or makes a sound of its own.
type material struct {
	file   string
	lufs   float64
	piece  int
	filter string
}

const (
	speech = "anoisesrc=c=pink:r=48000:seed=1,highpass=150,lowpass=3500," +
		"volume='if(lt(mod(t,3.7),2.8),pow(abs(sin(11*t)*sin(2.3*t+1)),1.5),0)':eval=frame"
	// These clicks peak 23 dB above their loudness. The limiter keeps them from clipping, and so from reaching the target.
	clicks = "aevalsrc='(2*random(0)-1)*exp(-150*mod(t,0.5))+0.3*sin(2*PI*60*t)*exp(-20*mod(t,1))':s=48000"
)

var materials = []material{
	{"quiet.mp3", -28, 0, "anull"},
	{"loud.opus", -8, 4, "anull"},
	{"waltz.flac", -15, 2, "aresample=44100"},
	{"noise.ogg", -8, noPiece, "anoisesrc=c=pink:r=48000:seed=2"},
	{"speech.m4a", -26, noPiece, speech},
	{"clicks.flac", -27, noPiece, clicks},
	{"swelling.wav", -23, 1, "volume='pow(10,-0.4*cos(t/2.5))':eval=frame"},
	{"short-intro.webm", -10, 3, "volume='if(lt(t,10),0.12,1)':eval=frame"},
	{"long-intro.mp3", -12, 4, "volume='if(lt(t,25),0.12,1)':eval=frame"},
	{"station.wav", -10, 1, "anull"},
}

// write makes so many seconds of the material in a folder.
func (m material) write(t *testing.T, folder string, seconds int, tags ...string) {
	t.Helper()
	source := []string{"-filter_complex", m.filter}
	if m.piece != noPiece {
		piece := filepath.Join(t.TempDir(), "piece.wav")
		if err := os.WriteFile(piece, music.Pieces()[m.piece].WAV(), 0o600); err != nil {
			t.Fatal(err)
		}
		source = []string{"-stream_loop", "-1", "-i", piece, "-af", m.filter}
	}
	sound := ffmpeg(t, nil, append(source, "-t", strconv.Itoa(seconds), "-ac", "2", "-c:a", "pcm_f32le", "-f", "wav", "-")...)
	// Loud music is limited, as in mastering, which takes back some of each gain.
	for range 8 {
		missing := m.lufs - ebur128(t, sound, "none", "-i", "-").lufs
		if math.Abs(missing) <= 0.2 {
			break
		}
		sound = ffmpeg(t, sound, "-i", "-", "-af", fmt.Sprintf("volume=%fdB,alimiter=limit=0.9:level=0:release=10", missing),
			"-c:a", "pcm_f32le", "-f", "wav", "-")
	}
	path, arguments := filepath.Join(folder, m.file), []string{"-i", "-"}
	for _, tag := range tags {
		arguments = append(arguments, "-metadata", tag)
	}
	ffmpeg(t, sound, append(arguments, path)...)
	if made := ebur128(t, nil, "none", "-i", path).lufs; math.Abs(made-m.lufs) > 1 {
		t.Fatalf("%s was made at %g LUFS, not %g", m.file, made, m.lufs)
	}
}

// reading is an integrated loudness, and a true peak in dBFS.
type reading struct{ lufs, peak float64 }

var ebur128Summary = regexp.MustCompile(`(?s)Summary:.*?I:\s+(\S+) LUFS(?:.*Peak:\s+(\S+) dBFS)?`)

func ebur128(t *testing.T, input []byte, peak string, source ...string) (measured reading) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "ffmpeg",
		slices.Concat([]string{"-nostats"}, source, []string{"-af", "ebur128=framelog=verbose:peak=" + peak, "-f", "null", "-"})...)
	command.Stdin = bytes.NewReader(input)
	said, err := command.CombinedOutput()
	match := ebur128Summary.FindSubmatch(said[max(0, bytes.LastIndex(said, []byte("Summary:"))):])
	if err != nil || match == nil {
		t.Fatalf("ebur128 gave %v: %s", err, said)
	}
	measured.lufs = testkit.Must(strconv.ParseFloat(string(match[1]), 64))
	if peak != "none" {
		measured.peak = testkit.Must(strconv.ParseFloat(string(match[2]), 64))
	}
	return measured
}

// measure waits until a room has had the sound up to a second, and measures it from another.
func measure(r *rig.Rig, room rig.Room, from, to int) reading {
	room.T.Helper()
	var packets []voicesim.Packet
	// An encoder may leave out a few frames at the end.
	for frames := 0; frames < to*framesPerSecond-5; {
		frames = min(frames+5*framesPerSecond, to*framesPerSecond-5)
		r.Until(fmt.Sprint(room.Guild.Name, " has had ", frames, " frames"), func() bool {
			packets = slices.DeleteFunc(r.Voice.Packets(room.Guild.ID, 0), func(p voicesim.Packet) bool { return bytes.Equal(p.Opus, voicesim.Silence) })
			return len(packets) >= frames
		})
		packets = packets[:frames]
	}
	decoder := testkit.Must(opus.NewDecoderWithOutput(tone.SampleRate, 2))
	samples := make([]float32, 2*tone.SampleRate/framesPerSecond)
	var sound []byte
	for _, packet := range packets[from*framesPerSecond:] {
		testkit.Must(decoder.DecodeToFloat32(packet.Opus, samples))
		sound = testkit.Must(binary.Append(sound, binary.LittleEndian, samples))
	}
	return ebur128(room.T.(*testing.T), sound, "true", "-f", "f32le", "-ar", "48000", "-ac", "2", "-i", "-")
}

func levelledRoom(r *rig.Rig, name string) rig.Room {
	room := r.AddRoom(name)
	room.Manage("/settings loudness true")
	return room
}

func TestVariedMaterialIsLevelledToWithinTwoLUAndDoesNotClip(t *testing.T) {
	t.Parallel()
	r := rig.Start(t, rig.OnRealNodes(segueNode(t)))
	folder := t.TempDir()
	server := httptest.NewServer(http.FileServer(http.Dir(folder)))
	t.Cleanup(server.Close)
	for _, m := range materials {
		m.write(t, folder, materialSeconds)
	}
	var levelled, plain []rig.Room
	for _, m := range materials {
		room, link := levelledRoom(r, m.file), server.URL+"/"+m.file
		if m.file == "station.wav" {
			sound := testkit.Must(os.ReadFile(filepath.Join(folder, m.file)))
			link, _ = icecast.Start(t).Broadcast("/live", sound)
		}
		room.Do("/play " + link)
		levelled = append(levelled, room)
	}
	for _, m := range materials[:2] {
		room := r.AddRoom(m.file + " as it is")
		room.Do("/play " + server.URL + "/" + m.file)
		plain = append(plain, room)
	}

	var levels []float64
	for i, room := range levelled {
		heard := measure(r, room, 0, materialSeconds)
		t.Logf("%-16s at %g LUFS was heard at %.1f, with a true peak of %.1f dBFS", materials[i].file, materials[i].lufs, heard.lufs, heard.peak)
		if heard.peak >= 0 {
			t.Errorf("%s clips", materials[i].file)
		}
		if materials[i].filter == clicks {
			continue
		}
		if math.Abs(heard.lufs-targetLUFS) > 2 {
			t.Errorf("%s is far from the target", materials[i].file)
		}
		levels = append(levels, heard.lufs)
	}
	on := slices.Max(levels) - slices.Min(levels)
	off := measure(r, plain[1], 0, materialSeconds).lufs - measure(r, plain[0], 0, materialSeconds).lufs
	t.Logf("the spread is %.1f LU with loudness on, and %.1f with it off", on, off)
	if on > 2 || off < 19 {
		t.Error("it should be at most 2 with loudness on, and about 20 with it off")
	}
}

func TestReplayGainLevelsALibrarysSongsAndKeepsAnAlbumsContrasts(t *testing.T) {
	t.Parallel()
	const seconds, albumLUFS = 6, -12
	node, folder := segueNode(t), t.TempDir()
	song := func(m material, title, album string, number int, trackGain float64) {
		m.write(t, folder, seconds, "title="+title, "artist=Kite", "album="+album, fmt.Sprint("track=", number),
			fmt.Sprintf("REPLAYGAIN_TRACK_GAIN=%+.2f dB", trackGain), fmt.Sprintf("REPLAYGAIN_ALBUM_GAIN=%+d.00 dB", targetLUFS-albumLUFS))
	}
	song(material{"storm.flac", -10, 4, "anull"}, "Storm", "Weather", 1, -8)
	song(material{"calm.mp3", -20, 0, "anull"}, "Calm", "Weather", 2, +2)
	// This tag is 4 dB short, which shows that the tag counts and no measurement.
	song(material{"mistagged.ogg", -26, 2, "anull"}, "Mistagged", "Single", 1, +4)
	options := rig.OnRealNodes(node)
	options.Env = append(options.Env, "SEGUE_LIBRARY="+folder)
	r := rig.Start(t, options)
	r.Until("the library is read", func() bool { return len(r.Suggestions("library album", "name", "")) == 2 })

	play := func(line string) rig.Room {
		room := levelledRoom(r, line)
		room.Do(line)
		return room
	}
	album := play("/library album weather")
	for _, test := range []struct {
		what string
		room rig.Room
		from int
		want float64
	}{
		{"the loud song alone", play("/play library: storm"), 0, targetLUFS},
		{"the quiet song alone", play("/play library: calm"), 0, targetLUFS},
		{"the song with a wrong tag", play("/play library: mistagged"), 0, targetLUFS - 4},
		{"the loud song in its album", album, 0, targetLUFS + 2},
		{"the quiet song in its album", album, seconds, targetLUFS - 8},
	} {
		heard := measure(r, test.room, test.from, test.from+seconds)
		t.Logf("%s was heard at %.1f LUFS", test.what, heard.lufs)
		if math.Abs(heard.lufs-test.want) > 1 {
			t.Errorf("%s should be at %g LUFS", test.what, test.want)
		}
	}
}

func TestLevellingOutlastsAFilterAndASeekAndSkipsNothingWhenItIsSwitched(t *testing.T) {
	t.Parallel()
	a := rig.Start(t, rig.OnRealNodes(segueNode(t))).Listen()
	file := a.Tone(1, 100, tone.OggOpus)
	level := math.Pow(10, (targetLUFS-ebur128(t, file.WAV(), "none", "-i", "-").lufs)/20)
	if near(level, 1) {
		t.Fatalf("the tone is at the target as it is, at %g", level)
	}
	heardAt := func(line string, want float64) {
		t.Helper()
		a.Manage(line)
		a.Await(a.Mark(), fmt.Sprint("level ", want, " after ", line), func(frame tone.Frame) bool { return frame.Track != 0 && near(frame.Level, want) })
	}
	a.Play(file)
	a.Reaches(file, 1)
	heardAt("/settings loudness true", level)
	a.Reaches(file, a.ReachesAfter(a.Mark(), file, 0).Second+5) // by when it has read well ahead
	heardAt("/settings loudness false", 1)
	heardAt("/settings loudness true", level)
	if heard := a.Passages(); len(heard) != 1 {
		t.Fatalf("the track jumped: %v", heard)
	}

	mark := a.Mark()
	a.Do("/seek 1:30")
	a.ReachesAfter(mark, file, 91)
	a.Do("/equalizer band 0 0.1")
	a.ReachesAfter(mark, file, 99)
	for _, second := range tone.Seconds(a.Since(mark)) {
		if middle := second[len(second)/2]; len(second) > 20 && math.Abs(middle.Level-level) > level/5 {
			t.Errorf("second %d was heard at %.2f, not %.2f", middle.Second, middle.Level, level)
		}
	}
}
