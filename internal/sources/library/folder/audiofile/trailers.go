package audiofile

import (
	"bytes"
	"strconv"
	"strings"
)

// readTrailers reads the tags that can follow MP3 and AAC frames, and returns the audio without them.
func (t *Tags) readTrailers(audio span) span {
	const id3v1Size, apeFooterSize = 128, 32
	var id3v1, ape Tags
	if tag := audio.after(audio.size - id3v1Size); tag.is(0, "TAG") {
		id3v1.readID3v1(tag)
		audio.size -= id3v1Size
	}
	if footer := audio.after(audio.size - apeFooterSize); footer.is(0, "APETAGEX") {
		size := min(footer.littleEndian(12, 4), audio.size)
		ape.readAPE(audio.part(audio.size-size, size-apeFooterSize))
		audio.size -= size
	}
	t.fillFrom(ape)
	t.fillFrom(id3v1)
	return audio
}

func (t *Tags) readID3v1(tag span) {
	t.set("TITLE", terminatedText(tag.bytes(3, 30)))
	t.set("ARTIST", terminatedText(tag.bytes(33, 30)))
	t.set("ALBUM", terminatedText(tag.bytes(63, 30)))
	t.set("DATE", terminatedText(tag.bytes(93, 4)))
	t.set("GENRE", numberedGenre(tag.byteAt(127)))
	if tag.byteAt(125) == 0 { // otherwise the comment goes on
		t.Number = int(tag.byteAt(126))
	}
}

// readAPE reads APEv2, where mp3gain keeps its ReplayGain.
func (t *Tags) readAPE(items span) {
	const binary = 0x06
	for {
		name, _, found := bytes.Cut(items.bytes(8, 256), []byte{0})
		if !found || len(name) == 0 {
			return
		}
		start, size := int64(8+len(name)+1), items.littleEndian(0, 4)
		if items.byteAt(4)&binary == 0 {
			t.set(string(name), terminatedText(items.part(start, size).all(maxText)))
		}
		items = items.after(start + size)
	}
}

func terminatedText(content []byte) string {
	content, _, _ = bytes.Cut(content, []byte{0})
	return undeclaredText(content)
}

// id3Genre reads "Rock", "17", "(17)" and "(17)Garage Rock".
func id3Genre(value string) string {
	digits, refinement, _ := strings.Cut(strings.TrimPrefix(value, "("), ")")
	number, err := strconv.ParseInt(digits, 10, 16)
	switch {
	case err != nil:
		return value
	case refinement != "" && refinement[0] != '(':
		return refinement
	}
	return numberedGenre(number)
}

func numberedGenre(number int64) string {
	for genre := range strings.SplitSeq(numberedGenres, ",") {
		if number == 0 {
			return genre
		}
		number--
	}
	return ""
}

// numberedGenres are those of ID3v1, and then Winamp's, from 0.
const numberedGenres = "Blues,Classic Rock,Country,Dance,Disco,Funk,Grunge,Hip-Hop,Jazz,Metal," +
	"New Age,Oldies,Other,Pop,R&B,Rap,Reggae,Rock,Techno,Industrial," +
	"Alternative,Ska,Death Metal,Pranks,Soundtrack,Euro-Techno,Ambient,Trip-Hop,Vocal,Jazz+Funk," +
	"Fusion,Trance,Classical,Instrumental,Acid,House,Game,Sound Clip,Gospel,Noise," +
	"Alternative Rock,Bass,Soul,Punk,Space,Meditative,Instrumental Pop,Instrumental Rock,Ethnic,Gothic," +
	"Darkwave,Techno-Industrial,Electronic,Pop-Folk,Eurodance,Dream,Southern Rock,Comedy,Cult,Gangsta," +
	"Top 40,Christian Rap,Pop/Funk,Jungle,Native American,Cabaret,New Wave,Psychedelic,Rave,Showtunes," +
	"Trailer,Lo-Fi,Tribal,Acid Punk,Acid Jazz,Polka,Retro,Musical,Rock & Roll,Hard Rock," +
	"Folk,Folk-Rock,National Folk,Swing,Fast Fusion,Bebop,Latin,Revival,Celtic,Bluegrass," +
	"Avantgarde,Gothic Rock,Progressive Rock,Psychedelic Rock,Symphonic Rock,Slow Rock,Big Band,Chorus,Easy Listening,Acoustic," +
	"Humour,Speech,Chanson,Opera,Chamber Music,Sonata,Symphony,Booty Bass,Primus,Porn Groove," +
	"Satire,Slow Jam,Club,Tango,Samba,Folklore,Ballad,Power Ballad,Rhythmic Soul,Freestyle," +
	"Duet,Punk Rock,Drum Solo,A Cappella,Euro-House,Dance Hall,Goa,Drum & Bass,Club-House,Hardcore," +
	"Terror,Indie,Britpop,Afro-Punk,Polsk Punk,Beat,Christian Gangsta Rap,Heavy Metal,Black Metal,Crossover," +
	"Contemporary Christian,Christian Rock,Merengue,Salsa,Thrash Metal,Anime,J-Pop,Synthpop"
