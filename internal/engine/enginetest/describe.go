// Package enginetest writes the engine's events and effects as text, for scripts and traces.
package enginetest

import (
	"fmt"
	"reflect"
	"strings"
	"time"

	"segue/queue"
)

// Describe returns a value's type and those of its fields that are set, such as
// "node.Update Node=a Load=song Position=0".
func Describe(value any) string {
	v := reflect.ValueOf(value)
	if v.Kind() != reflect.Struct {
		return v.Type().String() + " " + describe(v)
	}
	return strings.TrimSpace(v.Type().String() + " " + fields(v))
}

func fields(v reflect.Value) string {
	var parts []string
	for field, value := range v.Fields() {
		switch {
		case !field.IsExported() || value.IsZero() || value.Kind() == reflect.Func:
		case field.Anonymous:
			parts = append(parts, fields(value))
		case value.Kind() == reflect.Bool:
			parts = append(parts, field.Name)
		default:
			parts = append(parts, field.Name+"="+describe(value))
		}
	}
	return strings.Join(parts, " ")
}

func describe(v reflect.Value) string {
	switch value := v.Interface().(type) {
	case error:
		return fmt.Sprintf("%q", value.Error())
	case queue.Track:
		return value.Title
	case queue.Entry:
		return value.Track.Title
	case queue.Sound:
		return fmt.Sprint(value.Mix().Filters())
	case queue.Millis:
		return value.Duration().String()
	case time.Time:
		return value.Format("04:05.000")
	}
	switch v.Kind() {
	case reflect.Pointer:
		return describe(v.Elem())
	case reflect.Struct:
		return "{" + fields(v) + "}"
	case reflect.Slice:
		var items []string
		for i := range v.Len() {
			items = append(items, describe(v.Index(i)))
		}
		return "[" + strings.Join(items, " ") + "]"
	}
	return fmt.Sprint(v.Interface())
}
