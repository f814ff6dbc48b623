package textfile

import (
	"errors"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"

	"segue/internal/sim/testkit"
)

func TestDecode(t *testing.T) {
	for name, c := range map[string]struct{ content, want string }{
		"UTF-8":                                  {"é夜\n", "é夜\n"},
		"UTF-8 with a mark":                      {"\xef\xbb\xbfé\r\n", "é\n"},
		"UTF-16 LE":                              {"\xff\xfe\xe9\x00\x1c\x59\r\x00\n\x00", "é夜\n"},
		"UTF-16 BE":                              {"\xfe\xff\x00\xe9\x59\x1c", "é夜"},
		"UTF-16 LE without a mark":               {"a\x00\xe9\x00", "aé"},
		"UTF-16 BE without a mark":               {"\x00a\x00\xe9", "aé"},
		"UTF-32 LE":                              {"\xff\xfe\x00\x00\xe9\x00\x00\x00", "é"},
		"UTF-32 BE":                              {"\x00\x00\xfe\xff\x00\x00\x00\xe9", "é"},
		"Windows-1252":                           {"Bj\xf6rk\x92s \x80", "Björk’s €"},
		"UTF-8 with a stray byte":                {"é夜\xeb", "é夜ë"},
		"Windows-1252 with a pair that is UTF-8": {"\x93CAF\xc9\x94", "“CAFÉ”"},
		"Windows-1252 with rows of accents":      {"\xde\xfa\xf0ir \x97\x97\x97\x97\x97\x97\x97", "Þúðir ———————"},
		"mixed line ends":                        {"a\rb\r\r\nc\r\nd\x1a", "a\nb\nc\nd"},
		"padding":                                {"abc\x00\x00", "abc"},
		"nothing":                                {"", ""},
	} {
		if got, err := Decode([]byte(c.content)); got != c.want || err != nil {
			t.Errorf("%s gave %q and %v", name, got, err)
		}
	}
}

func TestDecodeRefusesWhatIsNotText(t *testing.T) {
	if _, err := Decode([]byte("ID3\x04\x00\x00\x00\x00\x01")); !errors.Is(err, errBinary) {
		t.Errorf("an MP3 gave %v", err)
	}
}

func TestAnotherScriptsCodePageIsNotGuessed(t *testing.T) {
	for words, page := range map[string]encoding.Encoding{
		"Группа крови": charmap.Windows1251, "Καλημέρα": charmap.Windows1253, "夜に駆ける": japanese.ShiftJIS,
		"アイドル": japanese.ShiftJIS, "月亮代表我的心": simplifiedchinese.GBK, "강남 스타일": korean.EUCKR,
	} {
		got, err := Decode(testkit.Must(page.NewEncoder().Bytes([]byte("plain\n" + words))))
		if !errors.Is(err, ErrCodePage) || !strings.HasPrefix(got, "plain\n") {
			t.Errorf("%s gave %q and %v", words, got, err)
		}
	}
}
