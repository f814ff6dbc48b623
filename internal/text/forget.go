package text

// The words of /forget.
const (
	ForgetQuestion = "This erases your own playlists, your dashboard sign-ins and overlay links, and your name on past plays " +
		"and on server playlists, in every server that I am in. Your waiting tracks are removed. " +
		"It cannot be undone, so use /playlist export first for any playlist that you want to keep."
	ForgetConfirm   = "Erase my data"
	ForgetCancel    = "Cancel"
	ForgetCancelled = "Nothing was erased."
	ForgetDone      = "I have erased your playlists, your sign-ins and your name. " +
		"Messages that I have already posted stay, and so do any backups that the host has made."
	ForgetLeftOut = "Some data was saved by a newer Segue, and I cannot change it. The host can find it with segue users forget."

	ForgetNeedsConfirm = "Erasing cannot be undone. Set confirm to true to go ahead."
	ForgetNeedsUser    = "An API key must name the user to forget."
	ForgetOnlyYourself = "You can erase only your own data."

	// Somebody stands for a requester who has been forgotten.
	Somebody = "somebody"

	alreadyForgetting = "I am erasing your data already. That can take a minute."
	forgetUnfinished  = "I could not finish erasing your data. Try again shortly, and I will erase the rest."
)
