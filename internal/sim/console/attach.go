package console

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"mime"
	"os"
	"path/filepath"
	"strings"

	"segue/internal/sim/discordsim"
)

const maxUpload = 25 << 20

// audioTypes is spelt out because package mime knows these only on some systems.
var audioTypes = map[string]string{
	".mp3": "audio/mpeg", ".ogg": "audio/ogg", ".opus": "audio/ogg",
	".flac": "audio/flac", ".wav": "audio/wav", ".m4a": "audio/mp4",
}

// attach finds the file for a command's attachment option: audio, a file that the bot has sent, or one on disk.
func (c *Console) attach(ctx context.Context, command, path string) (discordsim.File, error) {
	name, extension := filepath.Base(path), strings.ToLower(filepath.Ext(path))
	if contentType, isAudio := audioTypes[extension]; isAudio || command == "playfile" && c.stage.decodes() {
		file := c.world.Discord.Upload(name, contentType, []byte("no audio"))
		return c.stage.stock(ctx, file, path)
	}
	for _, message := range c.screen.visibleTo(c.person) {
		for _, file := range message.Files {
			if file.Name == path {
				return file, nil
			}
		}
	}
	data, err := readUpload(path)
	if err != nil {
		return discordsim.File{}, err
	}
	return c.world.Discord.Upload(name, mime.TypeByExtension(extension), data), nil
}

func readUpload(path string) ([]byte, error) {
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("there is no file %q; name one on disk, one that the bot sent or, without --sound, any made-up .mp3", path)
	case err == nil && (!info.Mode().IsRegular() || info.Size() > maxUpload):
		return nil, fmt.Errorf("%q is not a file of up to %d MiB", path, maxUpload>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("attach: %w", err)
	}
	return data, nil
}
