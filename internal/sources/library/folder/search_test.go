package folder_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestSearchForgives(t *testing.T) {
	s := newShelf(t,
		album("Señora Ejemplo", "Café Imaginario", "Sugar Cube Bolero", "Don't Stir", "Straße der Löffel"),
		album("Harbour Lights", "Night Ferry", "Beacon", "Beacon Hill Lament", "Room 101", "Room 102", "!!!"),
		album("月光楽団", "夜の港", "東京の雨", "サクラドロップ"),
		album("달빛 악단", "항구", "서울의 밤"),
		album("Лунный Хор", "Гавань", "Ёлочная Песня"),
	)
	s.scan()
	for query, want := range map[string]string{
		"SUGAR cube": "Sugar Cube Bolero", "bolero senora sugar": "Sugar Cube Bolero", "sugar cu": "Sugar Cube Bolero",
		"dont stir": "Don't Stir", "don’t stir": "Don't Stir", "strasse loffel": "Straße der Löffel",
		"beacon": "Beacon", "harbour lights - beacon": "Beacon", "beacon by harbour lights": "Beacon", "ｂｅａｃｏｎ": "Beacon",
		// A letter that is missing, added, changed or swapped, at either end or between.
		"bolro": "Sugar Cube Bolero", "bollero": "Sugar Cube Bolero", "volero": "Sugar Cube Bolero", "boleor": "Sugar Cube Bolero",
		"obleor": "", "harbuor lamnet": "Beacon Hill Lament",
		"room 102": "Room 102", "room 103": "", "!!!": "!!!",
		"東京": "東京の雨", "雨": "東京の雨", "月光楽団 東京の雨": "東京の雨", "月光楽団東京の雨": "東京の雨", "どろっぷ": "サクラドロップ", "ｻｸﾗ": "サクラドロップ",
		"서울": "서울의 밤", "елочная": "Ёлочная Песня", "京都": "",
		// The query language of the index means nothing.
		`"beacon*`: "Beacon", "beacon OR sugar": "", "terms:beacon": "", "(": "",
	} {
		var got string
		if titles := s.titles(query); len(titles) > 0 {
			got = titles[0]
		}
		equal(t, "the best match for "+query, got, want)
	}
}

func TestAWholeTitleIsFirstAmongThousandsOfMatches(t *testing.T) {
	s := newShelf(t)
	for i := range 700 {
		s.put(fmt.Sprintf("a/%d.wav", i), tagged("Kite", "Love Songs", fmt.Sprint("Love Number ", i)))
	}
	s.put("z/last.wav", tagged("Kite", "Last", "Love"))
	s.scan()
	for _, query := range []string{"love", "kite love", "love kite"} {
		equal(t, "the best match for "+query, s.song(query).Title, "Love")
	}
}

func TestAnyTextIsAQuery(t *testing.T) {
	s := newShelf(t, album("Kite", "Wind", "Gust"))
	s.scan()
	pieces := []string{`"`, "'", "*", "^", "-", "(", ")", ":", "{", "NEAR", "AND", " ", "\x00", "\xff", "\u0301", "雨", "ー", "gust", "%", `\`, "🎵", "ﷺ"}
	random := rand.New(rand.NewPCG(13, 1))
	for range 500 {
		var query strings.Builder
		for range random.IntN(8) {
			query.WriteString(pieces[random.IntN(len(pieces))])
		}
		if _, err := s.Songs(t.Context(), query.String(), all); err != nil {
			t.Errorf("Songs(%q): %v", &query, err)
		}
	}
}
