package folder

import "io/fs"

// deviceOf is the same for all, since a mounted volume is a link there, which is not followed.
func deviceOf(fs.FileInfo) uint64 { return 0 }
