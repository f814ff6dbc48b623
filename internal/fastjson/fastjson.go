// Package fastjson decodes as encoding/json does, in one pass instead of two. It
// is for what is read in bulk: every playing guild at start-up, and the services' events.
package fastjson

import (
	"github.com/go-json-experiment/json"
	jsonv1 "github.com/go-json-experiment/json/v1"
)

var (
	lenient = json.JoinOptions(jsonv1.DefaultOptionsV1(), jsonv1.ReportErrorsWithLegacySemantics(false))
	strict  = json.JoinOptions(lenient, json.RejectUnknownMembers(true))
)

// Unmarshal decodes data into a pointer. After an error, that may hold part of it.
func Unmarshal(data []byte, into any) error { return json.Unmarshal(data, into, lenient) }

// UnmarshalStrictly is [Unmarshal], except that a member with no field is an error.
func UnmarshalStrictly(data []byte, into any) error { return json.Unmarshal(data, into, strict) }
