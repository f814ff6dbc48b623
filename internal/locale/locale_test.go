package locale_test

import (
	"strings"
	"testing"

	"segue/internal/locale"
)

func codeOf(language *locale.Language) string {
	if language == nil {
		return ""
	}
	return language.Code
}

func TestALocaleGetsTheNearestCatalogueOfItsOwnLanguage(t *testing.T) {
	for given, want := range map[string]string{
		"de": "de", "de-CH": "de", "DE": "de", "en": "en-US", "en-GB": "en-US", "es": "es-ES", "es-419": "es-ES", "pt": "pt-BR", "pt-PT": "pt-BR",
		"zh": "zh-CN", "zh-Hans": "zh-CN", "zh-SG": "zh-CN", "zh-Hant": "zh-TW", "zh-HK": "zh-TW", "uk": "uk",
		"is,ja;q=0.5,fr;q=0.8": "fr", "en-GB,de;q=0.9": "en-US", "de;q=0,it": "it",
		"de,xx;q=0.5": "de", "de;Q=0.9": "de", "en-US@posix,de;q=0.8": "de", "de," + strings.Repeat("fr-CA;q=0.5,", 99): "de",
		"": "", "*": "", "is": "", "be": "", "af": "", "und": "", "../de": "", strings.Repeat("x-", 1<<16): "",
	} {
		if got := codeOf(locale.Find(given)); got != want {
			t.Errorf("%.40q gets %q, not %q", given, got, want)
		}
	}
}

func TestALanguageIsKnownByItsCodeOrItsName(t *testing.T) {
	for typed, want := range map[string]string{
		"pt-br": "pt-BR", "pt_BR": "pt-BR", "deutsch": "de", "German": "de", "日本語": "ja", "Spanish": "es-ES", "Klingon": "", "de,fr": "", "": "",
	} {
		if got := codeOf(locale.Named(typed)); got != want {
			t.Errorf("%q is taken for %q, not %q", typed, got, want)
		}
	}
}

func TestNumbersAndCountriesAreWrittenAsTheLanguageDoes(t *testing.T) {
	german := locale.Find("de")
	for _, test := range []struct{ got, want string }{
		{locale.English.Number(10_000), "10,000"}, {german.Number(10_000), "10.000"},
		{locale.English.Decimal(20_000), "20000"}, {german.Decimal(-0.25), "-0,25"},
		{german.Country("FR"), "Frankreich"}, {locale.Find("zh-TW").Country("DE"), "德國"}, {german.Country("EU"), ""},
	} {
		if test.got != test.want {
			t.Errorf("got %q, want %q", test.got, test.want)
		}
	}
}

func TestEnglishStandsInForAMissingMessage(t *testing.T) {
	buttons := locale.Find("de").Part("button.")
	if got, english := buttons.Template("button.cancel", nil), locale.English.Template("button.cancel", nil); got == english {
		t.Errorf("the part lacks its own message, and has %q", got)
	}
	if got := buttons.Template("unit.tracks", 1); got != "{{.count}} track" {
		t.Errorf("got %q", got)
	}
}
