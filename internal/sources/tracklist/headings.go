package tracklist

import (
	"slices"
	"strings"
	"sync"
	"unicode"
)

// field is what a column of a table, or a member of a JSON object, holds.
type field int

const (
	titleField field = iota
	artistField
	linkField
	videoIDField
	spotifyIDField
	isrcField
	// The fields above mark a header. Those below have everyday names, and only add to one.
	albumField
	placeField // a path or a link
	idField    // of any kind; it counts if it is a link or a video's
	millisField
	durationField // in no stated unit
	kindField     // whether it is a track at all
	fieldCount
)

// bareNames are the words for "name", which a table of anything has.
const bareNames = "name nom nombre nome naam namn navn nimi nazwa název имя 名前 名称 名稱 이름"

// headingWords are in lower case, without spaces and punctuation. The surest
// come first: beside a title, a column called "track" holds its number.
var headingWords = [fieldCount]string{
	titleField: "tracktitle trackname songtitle songname mastermetadatatrackname " +
		// Exportify's languages
		"nomdutitre nombredelacanción nomedellatraccia nomedafaixa nummernaam nummmernaam låtensnamn parçaadı όνομακομματιού " +
		"اسمالأغنية トラック名 曲目名称 曲目名稱 歌名 " +
		"songtitel titredelachanson títulodelacanción titolodelbrano títulodamúsica названиетрека названиепесни 曲名 " +
		"title videotitle titel titre título titulo titolo tytuł tittel название назва タイトル 标题 標題 제목 " +
		"song lied chanson canción cancion brano música utwór låt kappale песня 歌曲 " + bareNames + " track",
	artistField: "artistname artistnames trackartist artist artists mastermetadataalbumartistname " +
		// Exportify's languages
		"künstlernamen nomsdelartiste nombresdelartista nomedellartista nomesdoartista naamvanartiest artistensnamn sanatçıadı " +
		"όνοματακαλλιτέχνη أسماءالفنانين アーティスト名 艺人名称 藝人名稱 " +
		"künstlername namedeskünstlers nomdelartiste nombredelartista nomedoartista " +
		"interpret künstler artiste interprète artista intérprete artiest wykonawca artysta esittäjä kunstner sanatçı " +
		"исполнитель артист виконавець アーティスト 艺术家 艺人 藝人 歌手 아티스트 가수 " +
		"performer singer band creator author channel channelname uploader albumartist",
	linkField: "trackurl trackuri tracklink spotifytrackuri spotifyuri spotifyurl videourl youtubeurl webpageurl permalinkurl " +
		"titleurl episodeuri url link uri lien enlace ссылка",
	videoIDField:   "videoid youtubeid youtubevideoid iddevídeo iddelvídeo iddelavidéo idvidéo idvideo iddovídeo идентификаторвидео 動画id",
	spotifyIDField: "spotifyid spotifytrackid",
	isrcField:      "isrc externalids",
	albumField: "albumname albumtitle album mastermetadataalbumalbumname nomdelalbum nombredelálbum nomedellalbum nomedoálbum " +
		"naamvanalbum albumetsnamn albümadı όνομαάλμπουμ اسمالألبوم アルバム名 albumtitel títulodelálbum álbum альбом アルバム 专辑 專輯 앨범",
	placeField: "location path filepath file filename src ort speicherort emplacement ubicación posizione locatie 場所",
	idField:    "identifier id",
	millisField: "durationms trackdurationms lengthms trackdauerms duréedutitrems duracióndelacanciónms duratadellatracciams " +
		"duraçãodafaixams nummerduurms nummmerduurms låtlängdms parçasüresims διάρκειακομματιούms トラックの長さミリ秒",
	durationField: "duration lengthseconds length time dauer länge durée duración durata duração",
	kindField:     "type",
}

// heading is what a name says of its column. A lower rank is surer.
type heading struct {
	field field
	rank  int
	word  string
}

var headings = sync.OnceValue(func() map[string]heading {
	byWord := map[string]heading{}
	for kind, words := range headingWords {
		for rank, word := range strings.Fields(words) {
			byWord[word] = heading{field(kind), rank, word}
		}
	}
	return byWord
})

// headingOf reads a column's heading or a member's name.
func headingOf(name string) (heading, bool) {
	word := headingWord(name)
	if found, ok := headings()[word]; ok {
		return found, true
	}
	// Google Takeout has "Artist Name 1", "Artist Name 2" and so on.
	found, ok := headings()[strings.TrimRight(word, "0123456789")]
	return found, ok && found.field == artistField
}

// headingWord spares what tells "Track #" and "Song 2" from headings.
func headingWord(name string) string {
	if len(name) > 2*longestName {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '#' {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

func (h heading) isBareName() bool {
	return slices.Contains(strings.Fields(bareNames), h.word)
}
