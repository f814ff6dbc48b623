package web

import (
	"net/http"

	"segue/internal/locale"
	"segue/internal/text"
	"segue/internal/web/wire"
)

// printerFor speaks a browser's language. A token gets English whatever its
// client sends, because programs may match on the sentences.
func printerFor(r *http.Request) text.Printer {
	if bearerOf(r) != "" {
		return text.English
	}
	if named := r.URL.Query().Get("language"); r.URL.Path == feedPath && named != "" { // a browser's socket can set no header
		return text.In(locale.Nearest(named))
	}
	return text.In(locale.Nearest(r.Header.Get("Accept-Language")))
}

type languageList struct {
	Languages []language `json:"languages"`
}

type language struct {
	Code string `json:"code" doc:"Discord's, such as de or pt-BR."`
	Name string `json:"name" doc:"What the language calls itself."`
}

func listLanguages(*call, none) (languageList, error) {
	return languageList{wire.Each(locale.All(), func(l *locale.Language) language { return language{l.Code, l.Name()} })}, nil
}
