package nodesim

import (
	"encoding/json"
	"fmt"
)

// object reads a request the way the node's parser does, and encoding/json
// does not: keys match in exact case, and a null is not a missing value.
// It keeps the first error, shared with the objects nested in it.
type object struct {
	members map[string]json.RawMessage
	failure *error
}

func parseObject(data []byte) object {
	return object{failure: new(error)}.parse("the body", data)
}

func (o object) parse(name string, data []byte) object {
	nested := object{failure: o.failure}
	if json.Unmarshal(data, &nested.members) != nil || nested.members == nil {
		o.fail("%s is not an object", name)
	}
	return nested
}

func (o object) err() error { return *o.failure }

func (o object) fail(format string, args ...any) {
	if *o.failure == nil {
		*o.failure = fmt.Errorf("JSON parse error: "+format, args...)
	}
}

func (o object) has(key string) bool { return o.members[key] != nil }

func (o object) isNull(key string) bool { return string(o.members[key]) == "null" }

// child returns a nested object, which is empty if the key is absent.
func (o object) child(key string) object {
	if !o.has(key) {
		return object{failure: o.failure}
	}
	return o.parse(key, o.members[key])
}

// field returns a member that may be absent but not null.
func field[T any](o object, key string) *T {
	if !o.has(key) {
		return nil
	}
	value := new(T)
	if o.isNull(key) || json.Unmarshal(o.members[key], value) != nil {
		o.fail("%s is not a valid %T", key, *value)
	}
	return value
}

// nullableField returns a member that may be absent or null.
func nullableField[T any](o object, key string) *T {
	if o.isNull(key) {
		return nil
	}
	return field[T](o, key)
}

func valueOr[T any](value *T, fallback T) T {
	if value == nil {
		return fallback
	}
	return *value
}
