package locale

import (
	"slices"
	"strings"
	"sync"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/nicksnyder/go-i18n/v2/i18n/template"
	"github.com/tidwall/gjson"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
	"golang.org/x/text/message"
	"golang.org/x/text/number"
)

// Language is one catalogue, with its rules for plurals and numbers. Any goroutine may use it.
type Language struct {
	// Code is Discord's, such as de or pt-BR.
	Code string
	Tag  language.Tag

	// A catalogue takes about half a megabyte, so it is read when somebody first needs it.
	messages func() *i18n.Localizer
	name     func() string
	numbers  *message.Printer
}

func newLanguage(code string) *Language {
	l := &Language{Code: code, Tag: language.Make(code)}
	l.numbers = message.NewPrinter(l.Tag)
	l.messages = sync.OnceValue(func() *i18n.Localizer { return l.read("") })
	l.name = sync.OnceValue(func() string { return strings.Clone(gjson.GetBytes(l.Catalogue(), `catalogue\.language`).Str) })
	return l
}

// Catalogue returns the language's file.
func (l *Language) Catalogue() []byte {
	content, _ := files.ReadFile(fileOf(l.Code)) // the code is that of a file
	return content
}

// read loads the messages whose ids have one of some prefixes. It passes over one
// that it cannot read, for which English then stands in. The tests allow none.
func (l *Language) read(prefixes ...string) *i18n.Localizer {
	bundle := i18n.NewBundle(l.Tag)
	for key, value := range gjson.ParseBytes(l.Catalogue()).ForEach {
		if !slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(key.Str, prefix) }) {
			continue
		}
		if parsed, err := i18n.NewMessage(value.Value()); err == nil {
			parsed.ID = key.Str
			_ = bundle.AddMessages(l.Tag, parsed)
		}
	}
	return i18n.NewLocalizer(bundle, l.Code)
}

// Part returns the language with only the messages whose ids have one of some prefixes.
// It is for reading a little of every catalogue without keeping them all in memory.
func (l *Language) Part(prefixes ...string) *Language {
	part, messages := *l, l.read(prefixes...)
	part.messages = func() *i18n.Localizer { return messages }
	return &part
}

// Template returns a message with its {{.values}} still to be filled in. A count,
// unless it is nil, picks the plural form. It returns "" for an unknown id.
func (l *Language) Template(id string, count any) string {
	request := &i18n.LocalizeConfig{MessageID: id, PluralCount: count, TemplateParser: template.IdentityParser{}}
	// With a missing plural form, the error comes with the form "other".
	found, _ := l.messages().Localize(request)
	if found == "" && l.Code != englishCode {
		found, _ = English.messages().Localize(request)
	}
	return found
}

// Name returns what the language calls itself.
func (l *Language) Name() string { return l.name() }

// EnglishName returns what English calls the language, without its region.
func (l *Language) EnglishName() string {
	base, _ := l.Tag.Base()
	return display.English.Languages().Name(base)
}

// Number writes a count with its thousands marked.
func (l *Language) Number(count int) string { return l.numbers.Sprint(number.Decimal(count)) }

// Decimal writes a value that a person might type, and so with no thousands marked.
func (l *Language) Decimal(value float64) string {
	return l.numbers.Sprint(number.Decimal(value, number.NoSeparator()))
}

// Country returns the name of the country with an ISO code, or nothing.
func (l *Language) Country(code string) string {
	region, err := language.ParseRegion(code)
	if err != nil || !region.IsCountry() || region.Canonicalize() != region {
		return ""
	}
	if names := display.Regions(l.Tag); names != nil {
		return names.Name(region)
	}
	return display.English.Regions().Name(region)
}
