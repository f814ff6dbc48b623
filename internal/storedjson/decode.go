package storedjson

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"segue/internal/fastjson"
	"segue/queue"
)

var errNull = errors.New("it is null")

// Unmarshal decodes a struct or a slice over defaults, which must hold no pointer, slice or map.
func Unmarshal[T any](data []byte, defaults T) (T, error) {
	data = bytes.TrimSpace(data)
	if isNull(data) && reflect.TypeFor[T]().Kind() == reflect.Struct {
		return defaults, errNull
	}
	decoded := defaults
	target := reflect.ValueOf(&decoded).Elem()
	err := fastjson.UnmarshalStrictly(data, &decoded)
	if err == nil && !anyStruct(target, isInvalid) {
		return decoded, nil
	}
	decoded = defaults
	err = decode(data, target)
	return decoded, err
}

func isNull(data []byte) bool { return string(data) == "null" }

func isInvalid(s *schema, v reflect.Value) bool { return !s.valid(v) }

func decode(data []byte, into reflect.Value) error {
	switch {
	case isNull(data) || !hasStructs(into.Type()):
		return json.Unmarshal(data, into.Addr().Interface())
	case into.Kind() == reflect.Pointer:
		into.Set(reflect.New(into.Type().Elem()))
		return decode(data, into.Elem())
	case into.Kind() == reflect.Slice:
		return decodeSlice(data, into)
	}
	return decodeStruct(data, into)
}

func decodeSlice(data []byte, into reflect.Value) error {
	var elements []json.RawMessage
	if err := json.Unmarshal(data, &elements); err != nil {
		return err
	}
	into.Set(reflect.MakeSlice(into.Type(), len(elements), len(elements)))
	for i, element := range elements {
		if err := decode(element, into.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

func decodeStruct(data []byte, into reflect.Value) error {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(data, &members); err != nil {
		return err
	}
	s := schemaOf(into.Type())
	unread, known := map[string]json.RawMessage{}, map[string]json.RawMessage{}
	var decoded, unusable []field
	for name, member := range members {
		target, found := s.find(name)
		if !found {
			unread[name] = member
			continue
		}
		known[target.name] = member
		err := decode(member, into.FieldByIndex(target.index))
		switch {
		case err == nil:
			decoded = append(decoded, target)
		case target.required || s.unread == nil:
			return fmt.Errorf("%s: %w", name, err)
		default:
			unusable = append(unusable, target)
		}
	}
	for _, target := range slices.Concat(unusable, s.outOfRange(into, decoded)) {
		into.FieldByIndex(target.index).Set(s.fallback.FieldByIndex(target.index))
		unread[target.name] = known[target.name]
	}
	if s.unread != nil {
		into.FieldByIndex(s.unread).SetString(string(queue.NewUnread(unread)))
	}
	return nil
}

// outOfRange returns those of v's fields that make the fallback invalid. It tries
// each twice, because one may be valid only together with another.
func (s *schema) outOfRange(v reflect.Value, fields []field) []field {
	trial := reflect.New(v.Type()).Elem()
	trial.Set(s.fallback)
	for range 2 {
		var refused []field
		for _, tried := range fields {
			trial.FieldByIndex(tried.index).Set(v.FieldByIndex(tried.index))
			if !s.valid(trial) {
				trial.FieldByIndex(tried.index).Set(s.fallback.FieldByIndex(tried.index))
				refused = append(refused, tried)
			}
		}
		fields = refused
	}
	return fields
}
