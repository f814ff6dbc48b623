package openapi

import (
	"reflect"
	"regexp"
	"slices"
	"strings"

	"segue/internal/web/wire"
)

// Operation is one method on one path.
type Operation struct {
	ID, Method, Path, Summary string
	// Public operations need no credential.
	Public bool
	// Query and Body are structs, or nil. Upload says that the body is a file.
	Query, Body reflect.Type
	Upload      bool
	// Result is nil for no content. Download says that the result is a file, and Image that it is a picture.
	Result          reflect.Type
	Download, Image bool
}

// ImageTypes lists the media types that a picture may have. None can hold a script.
func ImageTypes() []string { return []string{"image/jpeg", "image/png", "image/gif", "image/webp"} }

// Document describes operations that refuse with a body of one type, and the
// frames of the feed.
func Document(operations []Operation, refusal reflect.Type) map[string]any {
	named, paths := schemas{}, map[string]object{}
	for _, operation := range operations {
		if paths[operation.Path] == nil {
			paths[operation.Path] = object{}
		}
		paths[operation.Path][strings.ToLower(operation.Method)] = named.describe(operation)
	}
	named.addFrames()
	return object{
		"openapi": "3.0.3",
		"info": object{
			"title": "Segue", "version": "1",
			"description": "Ids are strings, and times are in milliseconds. The schema Frame describes the WebSocket at /ws.",
		},
		"paths":    paths,
		"security": []object{{"key": []string{}}, {"signIn": []string{}}},
		"components": object{
			"schemas": named,
			"responses": object{
				"Elsewhere": object{"description": "Another process owns the guild: follow Location."},
				"Refusal":   object{"description": "A refusal.", "content": asJSON(named.of(refusal))},
			},
			"securitySchemes": object{
				"key":    object{"type": "http", "scheme": "bearer", "description": "A key from SEGUE_API_KEYS."},
				"signIn": object{"type": "apiKey", "in": "cookie", "name": "segue_GUILD", "description": "The dashboard's sign-in."},
			},
		},
	}
}

var pathParameter = regexp.MustCompile(`\{(\w+)\}`)

func asJSON(schema object) object { return object{"application/json": object{"schema": schema}} }

func asFile() object { return asBinary("application/octet-stream") }

func asBinary(mediaTypes ...string) object {
	content := object{}
	for _, mediaType := range mediaTypes {
		content[mediaType] = object{"schema": object{"type": "string", "format": "binary"}}
	}
	return content
}

func (s schemas) describe(operation Operation) object {
	described := object{
		"operationId": operation.ID, "summary": operation.Summary,
		"parameters": s.parameters(operation), "responses": s.responses(operation),
	}
	if operation.Public {
		described["security"] = []object{}
	}
	if operation.Upload {
		described["requestBody"] = object{"content": asFile()}
	} else if operation.Body != nil {
		required := slices.ContainsFunc(Fields(operation.Body), func(field Field) bool { return !field.Optional })
		described["requestBody"] = object{"required": required, "content": asJSON(s.of(operation.Body))}
	}
	return described
}

func (s schemas) parameters(operation Operation) []object {
	parameters := []object{}
	for _, match := range pathParameter.FindAllStringSubmatch(operation.Path, -1) {
		parameters = append(parameters, object{"name": match[1], "in": "path", "required": true, "schema": object{"type": "string"}})
	}
	if operation.Query != nil {
		for _, field := range Fields(operation.Query) {
			parameters = append(parameters, object{"name": field.Key, "in": "query", "required": !field.Optional, "schema": s.ofField(field)})
		}
	}
	return parameters
}

func (s schemas) responses(operation Operation) object {
	refusal := object{"$ref": "#/components/responses/Refusal"}
	responses := object{"307": object{"$ref": "#/components/responses/Elsewhere"}, "4XX": refusal, "5XX": refusal}
	switch {
	case operation.Download:
		responses["200"] = object{"description": "A file.", "content": asFile()}
	case operation.Image:
		responses["200"] = object{"description": "A picture.", "content": asBinary(ImageTypes()...)}
	case operation.Result == nil:
		responses["204"] = object{"description": "Done."}
	default:
		responses["200"] = object{"description": "The result.", "content": asJSON(s.of(operation.Result))}
	}
	return responses
}

// addFrames adds a schema for each type of event, under that type's name, and Frame for any of them.
func (s schemas) addFrames() {
	var frames []object
	for _, event := range wire.Events() {
		name := event.EventType()
		s[name] = s.ofStruct(reflect.TypeFor[wire.Header](), reflect.TypeOf(event))
		s[name]["properties"].(object)["type"] = object{"type": "string", "enum": []string{name}}
		frames = append(frames, reference(name))
	}
	s["Frame"] = object{"oneOf": frames, "discriminator": object{"propertyName": "type"}}
}
