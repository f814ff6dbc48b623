package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"segue/internal/text"
	"segue/internal/web/openapi"
	"segue/internal/web/wire"
)

// bind fills a struct from wherever an operation takes its input. Input in the
// other place is refused: passed over, it would turn "remove these" into "remove all".
func bind(c *call, operation *openapi.Operation, into any) error {
	switch {
	case operation.Query == nil:
		return cmp.Or(bindQuery(c, new(none)), bindBody(c, into))
	case operation.Method == http.MethodDelete:
		return cmp.Or(bindQuery(c, into), bindBody(c, new(none)))
	}
	return bindQuery(c, into)
}

// bindQuery fills a struct of strings and optional counts from the query. Only
// a GET may have other keys, as clients add to get past caches.
func bindQuery(c *call, into any) error {
	query, err := url.ParseQuery(c.request.URL.RawQuery)
	if err != nil {
		return badRequest(badField, "?"+text.Cut(c.request.URL.RawQuery, 50))
	}
	target := reflect.ValueOf(into).Elem()
	for _, field := range openapi.Fields(target.Type()) {
		given, value := query.Get(field.Key), target.FieldByIndex(field.Index)
		switch {
		case len(query[field.Key]) > 1 || !utf8.ValidString(given):
			return badRequest(badField, field.Key)
		case given == "" && field.Optional:
		case given == "":
			return badRequest(missingField, field.Key)
		case value.Kind() == reflect.String:
			value.SetString(given)
		default:
			count, err := strconv.ParseUint(given, 10, 31)
			if err != nil {
				return badRequest(badField, field.Key)
			}
			value.Set(reflect.ValueOf(new(int(count))))
		}
		query.Del(field.Key)
	}
	if c.request.Method == http.MethodGet {
		return nil
	}
	return refuseAny(query)
}

// refuseAny refuses the first of some fields that are left over, if there is one.
func refuseAny[Fields ~map[string]V, V any](unknown Fields) error {
	if len(unknown) == 0 {
		return nil
	}
	return badRequest(unknownField, text.Cut(slices.Min(slices.Collect(maps.Keys(unknown))), 50))
}

// bindBody fills a struct from a JSON body, whatever its declared type, since
// hotkey tools seldom set one. No body is an empty object.
func bindBody(c *call, into any) error {
	if c.request.ContentLength > mostBody {
		return errBodyTooLarge
	}
	body, err := io.ReadAll(http.MaxBytesReader(c.w, c.request.Body, mostBody))
	if is[*http.MaxBytesError](err) {
		return errBodyTooLarge
	}
	if err == nil && len(bytes.TrimSpace(body)) == 0 {
		body = []byte("{}")
	}
	if err != nil || json.Unmarshal(body, new(map[string]json.RawMessage)) != nil {
		return badRequest(badJSON)
	}
	err = json.Unmarshal(body, into)
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		key := mistyped.Field[strings.LastIndex(mistyped.Field, ".")+1:] // the path names embedded structs too
		return badRequest(badField, text.Cut(key, 50))
	}
	return checkKeys(body, reflect.TypeOf(into).Elem())
}

// checkKeys refuses a misspelt or a missing field, either of which would pass
// for a zero: a volume of 0, say. The value is known to decode as the type.
func checkKeys(value json.RawMessage, of reflect.Type) error {
	switch of.Kind() {
	case reflect.Pointer:
		return checkKeys(value, of.Elem())
	case reflect.Slice:
		var items []json.RawMessage
		_ = json.Unmarshal(value, &items)
		return cmp.Or(wire.Each(items, func(item json.RawMessage) error { return checkKeys(item, of.Elem()) })...)
	case reflect.Map:
		var given map[string]json.RawMessage
		_ = json.Unmarshal(value, &given)
		for key, member := range given {
			if string(member) == "null" {
				return badRequest(badField, text.Cut(key, 50))
			}
		}
	case reflect.Struct:
		var given map[string]json.RawMessage
		_ = json.Unmarshal(value, &given)
		var failure error
		for _, field := range openapi.Fields(of) {
			if member := given[field.Key]; member != nil && string(member) != "null" {
				failure = cmp.Or(failure, checkKeys(member, field.Type))
			} else if !field.Optional {
				failure = cmp.Or(failure, badRequest(missingField, field.Key))
			}
			delete(given, field.Key)
		}
		return cmp.Or(refuseAny(given), failure)
	}
	return nil
}
