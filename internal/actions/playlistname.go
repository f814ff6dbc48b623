package actions

// CheckPlaylistName returns [ErrBadName] unless a playlist may have a name.
func CheckPlaylistName(name string) error { return checkName(name) }
