package storedjson

import (
	"encoding/json"
	"reflect"
	"slices"
)

// Marshal encodes value together with whatever is unread in it.
func Marshal(value any) ([]byte, error) {
	v := reflect.ValueOf(value)
	if !v.IsValid() || !hasStructs(v.Type()) || !anyStruct(v, hasUnread) {
		return json.Marshal(value)
	}
	v = reflect.Indirect(v)
	if v.Kind() == reflect.Slice {
		return marshalSlice(v)
	}
	return marshalStruct(v)
}

func hasUnread(s *schema, v reflect.Value) bool { return s.unreadOf(v) != "" }

func marshalSlice(v reflect.Value) ([]byte, error) {
	elements := make([]json.RawMessage, v.Len())
	for i := range elements {
		element, err := Marshal(v.Index(i).Interface())
		if err != nil {
			return nil, err
		}
		elements[i] = element
	}
	return json.Marshal(elements)
}

func marshalStruct(v reflect.Value) ([]byte, error) {
	plain, err := json.Marshal(v.Interface())
	if err != nil {
		return nil, err
	}
	var members map[string]json.RawMessage
	if err := json.Unmarshal(plain, &members); err != nil {
		return nil, err
	}
	s := schemaOf(v.Type())
	for _, nested := range s.nested {
		value := v.FieldByIndex(nested.index)
		if !anyStruct(value, hasUnread) {
			continue
		}
		members[nested.name], err = Marshal(value.Interface())
		if err != nil {
			return nil, err
		}
	}
	for name, member := range s.unreadOf(v).Members() {
		target, known := s.find(name)
		if !known || s.holdsFallback(v, target) {
			members[name] = member
		}
	}
	return json.Marshal(members)
}

func (s *schema) holdsFallback(v reflect.Value, target field) bool {
	return !target.required && reflect.DeepEqual(v.FieldByIndex(target.index).Interface(), s.fallback.FieldByIndex(target.index).Interface())
}

// Fallbacks returns the names of the members of value, at any depth, that could not be used.
func Fallbacks(value any) []string {
	var names []string
	anyStruct(reflect.ValueOf(value), func(s *schema, v reflect.Value) bool {
		for name := range s.unreadOf(v).Members() {
			target, known := s.find(name)
			if known && target.name == name && s.holdsFallback(v, target) {
				names = append(names, name)
			}
		}
		return false
	})
	slices.Sort(names)
	return slices.Compact(names)
}
