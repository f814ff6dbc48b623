package text

// What is said where the bot is not set up to work.
const (
	// NoBotUser and OnlyInServers take the invite link.
	NoBotUser = "My commands are installed here, but I am not a member of this server, so I cannot join voice. " +
		"Someone with Manage Server can add me with this link: <%s>"
	OnlyInServers = "I only work in servers. Use my commands in one that I am in, or add me to yours with this link: <%s>"
	// NotListed and LeavingUnlisted take the server's id.
	NotListed       = "I am a private bot, and my host has not allowed this server. The host can add %s to SEGUE_GUILDS."
	LeavingUnlisted = "I am a private bot, and my host has not allowed this server, so I am leaving. " +
		"The host can add %s to SEGUE_GUILDS, and then invite me again."
)

// What is said when a permission is missing. The first two take the names of permissions.
const (
	CannotPost = "I lack %s in this channel, so I cannot post the panel or notices here. A manager can grant that in its permissions."
	PostsPlain = "I lack %s in this channel, so the panel is plain text here. A manager can grant that in its permissions."
	// CannotAttach takes a file's name.
	CannotAttach = "I lack Attach Files in this channel, so I could not attach %s. A manager can grant that in its permissions."
)

// What stands in for an answer.
const (
	AnsweredPrivately = "My answer is for you alone. If it does not appear, use the command again."
	AnswerRefused     = "Discord refused to show my answer. The command may have worked all the same."
)
