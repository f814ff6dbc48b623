package text

// Notifications and errors in the event feed.
const (
	YourTrackQueued  = "“%s” is queued at position %s."
	YourTracksQueued = "%s are queued, from position %s."
	YourTrackIsNext  = "“%s” is next."
	CouldNotPlay     = "“%s” could not be played."
	PausedByFailures = "Five tracks in a row failed, so the queue is paused."
	MusicStopped     = "The music has stopped."
	NothingRelated   = "Autoplay found nothing that has not just played."
)

// Refusals that only the HTTP API makes.
const (
	NeedCredential = "This needs a key from SEGUE_API_KEYS, or a sign-in from /dashboard."
	NeedKey        = "This needs a key from SEGUE_API_KEYS."
	BadCredential  = "That key, link or sign-in is unknown, used up, revoked or expired."
	NoLongerMember = "You are no longer a member of this server."
	MemberTimedOut = "You are timed out in this server."
	NoDiscord      = "Discord is not answering, so I cannot check that this is allowed. Try again in a moment."
	NoSuchChannel  = "This server has no such channel for the panel. Choose a text, announcement or voice channel that we can both see."
	NoSuchRole     = "This server has no such role."
	NoChoices      = "Discord is not answering, so I cannot list the roles and channels. Try again in a moment."
	ForeignOrigin  = "That request did not come from the dashboard. If it did, the host must correct SEGUE_PUBLIC_URL."
	OtherGuild     = "You are signed in to another server. Use /dashboard in this one."
	OverlayOnly    = "An overlay link only shows what is playing."
	NeedPerson     = "Only a signed-in person can do that."
	NeedChannel    = "I am not in a voice channel. Give one's id as “channel”."
	NotServing     = "I am starting up, or standing by. Try again in a few seconds."
	ClosedDMs      = "Your direct messages are closed to me."
	NoRoute        = "There is no such route. /api/v1/openapi.json lists them."
	WrongMethod    = "This route does not take that method."
	NeedSocket     = "This route is a WebSocket."
	BodyTooLarge   = "The request is too large: the limit is 256 KB."
	TooManyCalls   = "Too many requests. Slow down a little."
	TooManySockets = "Too many connections are open. Close some, and try again."
	BadJSON        = "The body must be one JSON object."
	UnknownField   = "There is no field “%s”."
	MissingField   = "“%s” is required."
	BadField       = "“%s” has the wrong type or form."
	OneOfTwo       = "Give either “%s” or “%s”."
)

// More that only the HTTP API says.
const (
	WaitingForSource   = "Waiting for the source of %s."
	ForgetNeedsConfirm = "Erasing cannot be undone. Set confirm to true to go ahead."
	ForgetNeedsUser    = "An API key must name the user to forget."
	ForgetOnlyYourself = "You can erase only your own data."
)
