// Package openapi describes routes and their Go types as an OpenAPI 3.0
// document, so that the description cannot drift from the code.
package openapi

import (
	"reflect"
	"strings"
)

// Field is a struct's field as JSON has it.
type Field struct {
	reflect.StructField
	Key string
	// Optional fields are those tagged omitempty.
	Optional bool
}

// Fields lists a struct's tagged fields, those of embedded structs included.
func Fields(of reflect.Type) (fields []Field) {
	for _, field := range reflect.VisibleFields(of) {
		if key, options, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" {
			fields = append(fields, Field{StructField: field, Key: key, Optional: options == "omitempty"})
		}
	}
	return fields
}

type object = map[string]any

// schemas collects the named types that a document refers to.
type schemas map[string]object

func reference(name string) object { return object{"$ref": "#/components/schemas/" + name} }

func (s schemas) of(t reflect.Type) object {
	switch t.Kind() {
	case reflect.Pointer:
		return s.of(t.Elem())
	case reflect.Struct:
		if t.Name() == "" {
			return s.ofStruct(t)
		}
		name := strings.ToUpper(t.Name()[:1]) + t.Name()[1:]
		s[name] = s.ofStruct(t)
		return reference(name)
	case reflect.Slice:
		return object{"type": "array", "items": s.of(t.Elem())}
	case reflect.Array:
		return object{"type": "array", "items": s.of(t.Elem()), "minItems": t.Len(), "maxItems": t.Len()}
	case reflect.Map:
		return object{"type": "object", "additionalProperties": s.of(t.Elem())}
	case reflect.String:
		return object{"type": "string"}
	case reflect.Bool:
		return object{"type": "boolean"}
	case reflect.Int:
		return object{"type": "integer"}
	case reflect.Int64:
		return object{"type": "integer", "format": "int64"}
	case reflect.Float64:
		return object{"type": "number"}
	}
	return object{} // anything
}

// ofStruct describes one object that has the fields of all the parts.
func (s schemas) ofStruct(parts ...reflect.Type) object {
	properties := object{}
	var required []string
	for _, part := range parts {
		for _, field := range Fields(part) {
			properties[field.Key] = s.ofField(field)
			if !field.Optional {
				required = append(required, field.Key)
			}
		}
	}
	schema := object{"type": "object", "properties": properties}
	if required != nil {
		schema["required"] = required
	}
	return schema
}

func (s schemas) ofField(field Field) object {
	schema := s.of(field.Type)
	doc, nullable := field.Tag.Get("doc"), field.Type.Kind() == reflect.Pointer && !field.Optional
	if schema["$ref"] != nil && (doc != "" || nullable) {
		schema = object{"allOf": []object{schema}} // a reference can have no siblings
	}
	if doc != "" {
		schema["description"] = doc
	}
	if nullable {
		schema["nullable"] = true
	}
	if choices := field.Tag.Get("enum"); choices != "" {
		schema["enum"] = strings.Split(choices, ",")
	}
	return schema
}
