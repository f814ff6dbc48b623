package discordsim

import (
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net/http"

	"segue/internal/sim/internal/hub"
)

// blame says whether a refusal is the client's fault.
type blame int

const (
	always blame = iota
	ifRepeated
	never
)

// apiError is a refusal in Discord's shape.
type apiError struct {
	status  int
	code    int
	message string
	blame   blame
	extra   hub.Object
	// detail goes into the violation.
	detail string
	// page replaces the JSON body, in a refusal by the proxy in front of Discord.
	page string
}

var (
	errNoRoute            = &apiError{status: http.StatusNotFound, message: "404: Not Found"}
	errUnauthorized       = &apiError{status: http.StatusUnauthorized, message: "401: Unauthorized"}
	errUnknownApplication = &apiError{status: http.StatusNotFound, code: 10002, message: "Unknown Application"}
	errUnknownChannel     = &apiError{status: http.StatusNotFound, code: 10003, message: "Unknown Channel", blame: ifRepeated}
	errUnknownGuild       = &apiError{status: http.StatusNotFound, code: 10004, message: "Unknown Guild", blame: ifRepeated}
	errUnknownMember      = &apiError{status: http.StatusNotFound, code: 10007, message: "Unknown Member", blame: ifRepeated}
	errUnknownMessage     = &apiError{status: http.StatusNotFound, code: 10008, message: "Unknown Message", blame: ifRepeated}
	errUnknownUser        = &apiError{status: http.StatusNotFound, code: 10013, message: "Unknown User", blame: ifRepeated}
	errUnknownWebhook     = &apiError{status: http.StatusNotFound, code: 10015, message: "Unknown Webhook"}
	errUnknownInteraction = &apiError{status: http.StatusNotFound, code: 10062, message: "Unknown interaction"}
	errUnknownVoiceState  = &apiError{status: http.StatusNotFound, code: 10065, message: "Unknown Voice State", blame: ifRepeated}
	errTooManyCreations   = &apiError{status: http.StatusBadRequest, code: 30034, message: "Max number of daily application command creates has been reached (200)"}
	errTooLarge           = &apiError{status: http.StatusRequestEntityTooLarge, code: 40005, message: "Request entity too large"}
	errAcknowledged       = &apiError{status: http.StatusBadRequest, code: 40060, message: "Interaction has already been acknowledged."}
	errMissingAccess      = &apiError{status: http.StatusForbidden, code: 50001, message: "Missing Access", blame: ifRepeated}
	errNotTheAuthor       = &apiError{status: http.StatusForbidden, code: 50005, message: "Cannot edit a message authored by another user"}
	errEmptyMessage       = &apiError{status: http.StatusBadRequest, code: 50006, message: "Cannot send an empty message"}
	errDMsBlocked         = &apiError{status: http.StatusForbidden, code: 50007, message: "Cannot send messages to this user", blame: ifRepeated}
	errNotForMessages     = &apiError{status: http.StatusBadRequest, code: 50008, message: "Cannot send messages in a non-text channel", blame: ifRepeated}
	errMissingPermissions = &apiError{status: http.StatusForbidden, code: 50013, message: "Missing Permissions", blame: ifRepeated}
	errWrongChannelType   = &apiError{status: http.StatusBadRequest, code: 50024, message: "Cannot execute action on this channel type"}
	errBadWebhookToken    = &apiError{status: http.StatusUnauthorized, code: 50027, message: "Invalid Webhook Token"}
	errThreadArchived     = &apiError{status: http.StatusBadRequest, code: 50083, message: "Thread is archived", blame: ifRepeated}
	errBadJSON            = &apiError{status: http.StatusBadRequest, code: 50109, message: "The request body contains invalid JSON."}
	errEntryPoint         = &apiError{status: http.StatusBadRequest, code: 50240, message: "A bulk update cannot remove the Entry Point command", blame: ifRepeated}
	errThreadLocked       = &apiError{status: http.StatusForbidden, code: 160005, message: "Thread is locked", blame: ifRepeated}
	errHarmfulLink        = &apiError{status: http.StatusBadRequest, code: 240000, message: "Message blocked by harmful links filter", blame: ifRepeated}
)

// excused returns the same refusal, as no fault of the client's.
func (e *apiError) excused() *apiError {
	excused := *e
	excused.blame = never
	return &excused
}

func (e *apiError) respond(w http.ResponseWriter) {
	if e.page != "" {
		w.Header().Set("Content-Type", "text/html")
		w.WriteHeader(e.status)
		_, _ = io.WriteString(w, e.page)
		return
	}
	body := hub.Object{"code": e.code, "message": e.message}
	maps.Copy(body, e.extra)
	hub.Respond(w, e.status, body)
}

func proxyError(status int) *apiError {
	page := "<!DOCTYPE html>\n<html><title>" + http.StatusText(status) + "</title></html>\n"
	return &apiError{status: status, message: http.StatusText(status), blame: never, page: page}
}

func decode(data []byte, into any) *apiError {
	err := json.Unmarshal(data, into)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return invalid(mismatch.Field, "cannot be a %s", mismatch.Value)
	}
	if err != nil {
		return errBadJSON
	}
	return nil
}
