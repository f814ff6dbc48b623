package localnode

import (
	"io"
	"os"
	"regexp"
	"strings"

	"segue/internal/files/atomicfile"
)

const (
	logFile    = "lavalink.log"
	largestLog = 5 << 20
)

// openLog returns the log for a node to append to, and its present size.
func (n *Node) openLog() (*os.File, int64, error) {
	n.trimLog()
	log, err := os.OpenFile(n.path(logFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, 0, err
	}
	var size int64
	if info, err := log.Stat(); err == nil {
		size = info.Size()
	}
	return log, size, nil
}

// trimLog moves the end of a full log to a second file. It copies and
// truncates, because the node would follow a renamed file.
func (n *Node) trimLog() {
	info, err := os.Stat(n.path(logFile))
	if err != nil || info.Size() <= largestLog {
		return
	}
	// With a full disk the copy fails, and the truncation is needed all the more.
	_ = atomicfile.Write(n.path(logFile+".1"), n.readLog(info.Size()-largestLog))
	_ = os.Truncate(n.path(logFile), 0)
}

func (n *Node) readLog(from int64) []byte {
	log, err := os.Open(n.path(logFile))
	if err != nil {
		return nil
	}
	defer log.Close()
	content, _ := io.ReadAll(io.NewSectionReader(log, from, largestLog))
	return content
}

// cause matches the lines in which Java and Spring say why they gave up.
var cause = regexp.MustCompile(`(?m)^(?:Caused by: |Error: |\s*Reason: |Exception in thread "\w+" )(.+)$|^([\w.]+(?:Exception|Error): .+)$`)

// lastWords quotes the innermost cause in the log from an offset on, or else its last line.
func (n *Node) lastWords(from int64) string {
	log := strings.TrimSpace(string(n.readLog(from)))
	words := log[strings.LastIndexByte(log, '\n')+1:]
	if causes := cause.FindAllStringSubmatch(log, -1); causes != nil {
		last := causes[len(causes)-1]
		words = last[1] + last[2]
	}
	const longest = 200
	if letters := []rune(strings.TrimSpace(words)); len(letters) > 0 {
		return " (" + string(letters[:min(len(letters), longest)]) + ")"
	}
	return ""
}
