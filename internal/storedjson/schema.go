// Package storedjson reads and writes stored JSON without losing what it does not
// understand, such as what a newer release has added.
//
// A struct with a [queue.Unread] field keeps there each unknown member, and each
// whose value has the wrong type or is out of range. The field of such a value
// takes a fallback, unless it is tagged stored:"required": then the struct as a
// whole cannot be read. With nothing unread, a library does all the work.
package storedjson

import (
	"encoding/json"
	"reflect"
	"strings"
	"sync"

	"segue/queue"
)

// schema describes a struct type.
type schema struct {
	fields []field
	// nested holds the fields that have structs within.
	nested []field
	// unread is the index of the Unread field, or nil.
	unread []int
	rule
}

type field struct {
	name     string
	index    []int
	required bool
}

var schemas sync.Map // of *schema, by reflect.Type

func schemaOf(t reflect.Type) *schema {
	if known, found := schemas.Load(t); found {
		return known.(*schema)
	}
	s := &schema{rule: ruleFor(t)}
	for _, visible := range reflect.VisibleFields(t) {
		name, _, _ := strings.Cut(visible.Tag.Get("json"), ",")
		switch {
		case visible.Type == reflect.TypeFor[queue.Unread]():
			s.unread = visible.Index
		case name != "-" && visible.IsExported() && !visible.Anonymous:
			if name == "" {
				name = visible.Name
			}
			described := field{name, visible.Index, visible.Tag.Get("stored") == "required"}
			s.fields = append(s.fields, described)
			if hasStructs(visible.Type) {
				s.nested = append(s.nested, described)
			}
		}
	}
	schemas.Store(t, s)
	return s
}

// hasStructs reports whether t is a struct that JSON spells out field by field,
// or leads to one through pointers and slices.
func hasStructs(t reflect.Type) bool {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	return t.Kind() == reflect.Struct && !reflect.PointerTo(t).Implements(reflect.TypeFor[json.Marshaler]())
}

// find matches a member's name in any letter case, as encoding/json does.
func (s *schema) find(name string) (field, bool) {
	for _, candidate := range s.fields {
		if strings.EqualFold(candidate.name, name) {
			return candidate, true
		}
	}
	return field{}, false
}

func (s *schema) unreadOf(v reflect.Value) queue.Unread {
	if s.unread == nil {
		return ""
	}
	return queue.Unread(v.FieldByIndex(s.unread).String())
}

// anyStruct reports whether match is true of v or of any struct within it.
func anyStruct(v reflect.Value, match func(*schema, reflect.Value) bool) bool {
	switch v.Kind() {
	case reflect.Pointer:
		return anyStruct(v.Elem(), match)
	case reflect.Slice:
		for i := range v.Len() {
			if anyStruct(v.Index(i), match) {
				return true
			}
		}
	case reflect.Struct:
		s := schemaOf(v.Type())
		for _, nested := range s.nested {
			if anyStruct(v.FieldByIndex(nested.index), match) {
				return true
			}
		}
		return match(s, v)
	default:
	}
	return false
}
