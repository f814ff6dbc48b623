package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"reflect"
	"strconv"
	"strings"

	"segue/internal/text"
	"segue/internal/web/openapi"
	"segue/internal/web/wire"
)

// bindQuery fills a struct of strings and counts from the query.
func bindQuery(c *call, into any) error {
	query, target := c.request.URL.Query(), reflect.ValueOf(into).Elem()
	for _, field := range openapi.Fields(target.Type()) {
		given, value := query.Get(field.Key), target.FieldByIndex(field.Index)
		switch {
		case given == "" && field.Optional:
		case given == "":
			return badRequest(text.MissingField, field.Key)
		case value.Kind() == reflect.String:
			value.SetString(given)
		default:
			count, err := strconv.ParseUint(given, 10, 31)
			if err != nil {
				return badRequest(text.BadField, field.Key)
			}
			value.SetInt(int64(count))
		}
	}
	return nil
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
		return badRequest(text.BadJSON)
	}
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](json.Unmarshal(body, into)); ok {
		key := mistyped.Field[strings.LastIndex(mistyped.Field, ".")+1:] // the path names embedded structs too
		return badRequest(text.BadField, text.Cut(key, 50))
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
	case reflect.Struct:
		var given map[string]json.RawMessage
		_ = json.Unmarshal(value, &given)
		var failure error
		for _, field := range openapi.Fields(of) {
			if member := given[field.Key]; member != nil && string(member) != "null" {
				failure = cmp.Or(failure, checkKeys(member, field.Type))
			} else if !field.Optional {
				failure = cmp.Or(failure, badRequest(text.MissingField, field.Key))
			}
			delete(given, field.Key)
		}
		for key := range given {
			return badRequest(text.UnknownField, text.Cut(key, 50))
		}
		return failure
	}
	return nil
}

// extent is the part of a request that says how much of a list it wants.
type extent struct {
	Limit int `json:"limit,omitempty" doc:"The most entries to return: 100 by default. There is no highest."`
}

func (e extent) limit() int { return cmp.Or(e.Limit, wire.PageSize) }

// paging is the part of a request that picks a page of a list.
type paging struct {
	Offset int `json:"offset,omitempty" doc:"How many entries to pass over."`
	extent
}
