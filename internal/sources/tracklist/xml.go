package tracklist

import (
	"bufio"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
)

const (
	// deepestNesting holds for XML and JSON. No exporter comes near it.
	deepestNesting = 100
	// longestToken bounds a tag, whose attributes take many times their size once read.
	longestToken = 128 << 10
)

var errTooComplex = errors.New("the file would take too much memory")

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding=["']([\w-]+)`)

// fromDeclaredEncoding converts XML that is in the code page that it names, and leaves anything else.
func fromDeclaredEncoding(content []byte) []byte {
	match := declaredEncoding.FindSubmatch(content[:min(len(content), 200)])
	if match == nil || utf8.Valid(content) || strings.HasPrefix(strings.ToLower(string(match[1])), "utf") {
		return content
	}
	if encoding, err := htmlindex.Get(string(match[1])); err == nil {
		if decoded, err := encoding.NewDecoder().Bytes(content); err == nil {
			return decoded
		}
	}
	return content
}

// tokenReader gives XML's tokens with their names in lower case, within limits on memory.
// It is lenient, because players write bare ampersands, and ASX in any letter case.
type tokenReader struct {
	decoder *xml.Decoder
	input   *io.LimitedReader
	open    []string
	// ending is how many of the open elements end before more is read.
	ending int
}

func newTokenReader(from io.Reader) *tokenReader {
	input := &io.LimitedReader{R: from}
	decoder := xml.NewDecoder(bufio.NewReader(input))
	decoder.Strict, decoder.Entity = false, xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return &tokenReader{decoder: decoder, input: input}
}

// Token ends the elements that an end tag leaves open, and passes over an end tag with no start.
func (r *tokenReader) Token() (xml.Token, error) {
	for r.ending == 0 {
		r.input.N = longestToken
		token, err := r.decoder.RawToken()
		if r.input.N <= 0 || len(r.open) > deepestNesting {
			return nil, errTooComplex
		}
		switch element := token.(type) {
		case xml.StartElement:
			element.Name = xml.Name{Local: strings.ToLower(element.Name.Local)}
			r.open = append(r.open, element.Name.Local)
			return element, nil
		case xml.EndElement:
			r.ending = r.depthOf(strings.ToLower(element.Name.Local))
		default:
			return token, err
		}
	}
	name := r.open[len(r.open)-1]
	r.open, r.ending = r.open[:len(r.open)-1], r.ending-1
	return xml.EndElement{Name: xml.Name{Local: name}}, nil
}

// depthOf returns how many elements must end for the named one to, or 0 if it is not open.
func (r *tokenReader) depthOf(name string) int {
	for index, open := range slices.Backward(r.open) {
		if open == name {
			return len(r.open) - index
		}
	}
	return 0
}

func (r *tokenReader) line() int {
	line, _ := r.decoder.InputPos()
	return line
}

// document is XML that is read from top to bottom, and never held whole.
type document struct {
	*xml.Decoder
	tokens *tokenReader
}

// errEnough stops the reading of a list that is too long.
var errEnough = errors.New("the list is too long")

// children calls visit for each child of the open element. visit must read the child to its end.
func (d document) children(visit func(xml.StartElement) error) error {
	for {
		token, err := d.Token()
		if err != nil {
			return err
		}
		switch element := token.(type) {
		case xml.StartElement:
			if err := visit(element); err != nil {
				return err
			}
		case xml.EndElement:
			return nil
		}
	}
}

// text reads the open element to its end.
func (d document) text(element xml.StartElement) (text string, err error) {
	err = d.DecodeElement(&text, &element)
	return clip(text, longestValue), err
}

func attribute(element xml.StartElement, name string) string {
	for _, attr := range element.Attr {
		if strings.EqualFold(attr.Name.Local, name) {
			return attr.Value
		}
	}
	return ""
}

var (
	htmlStart   = regexp.MustCompile(`(?i)<!doctype html|<html[\s>]`)
	htmlElement = regexp.MustCompile(`^(html|head|body|meta|title|script|style|link|div|span|p|a|h[1-6]|table|[uod]l|li|br|pre)$`)
)

func (c *collector) parseXML(text string) error {
	tokens := newTokenReader(strings.NewReader(text))
	d := document{xml.NewTokenDecoder(tokens), tokens}
	var root string
	err := d.children(func(element xml.StartElement) error {
		root = element.Name.Local
		return c.parseRoot(d, root)
	})
	switch {
	case c.Format == "" && (htmlElement.MatchString(root) || htmlStart.MatchString(topOf(text))):
		return unreadable(WebPage, 0)
	case errors.Is(err, errUnknownRoot):
		return unreadable(UnknownXML, 0, root)
	case root == "":
		return xmlRefusal(err, "XML", tokens.line())
	case errors.Is(err, io.EOF), errors.Is(err, errEnough), err == nil:
		return nil
	}
	return xmlRefusal(err, c.Format, tokens.line())
}

func xmlRefusal(err error, format Format, line int) error {
	if format == "" {
		format = "XML"
	}
	if errors.Is(err, errTooComplex) {
		return unreadable(TooComplex, 0, string(format))
	}
	return unreadable(Malformed, line, string(format))
}
