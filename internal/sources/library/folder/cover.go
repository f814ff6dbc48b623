package folder

import (
	"bytes"
	"context"
	"image"
	_ "image/gif" // for covers
	"image/jpeg"
	_ "image/png" // for covers
	"io"

	"golang.org/x/image/draw"
	_ "golang.org/x/image/webp" // for covers
	"golang.org/x/sync/semaphore"

	"segue/internal/sources/library"
	"segue/internal/sources/library/folder/audiofile"
)

const (
	// A picture that is smaller than smallPicture bytes, or has more than maxPixels, is given as it is.
	smallPicture = 200 << 10
	maxPixels    = 4096 * 4096
)

// coverTurn has one picture in memory at a time, though a page of albums asks for dozens.
var coverTurn = semaphore.NewWeighted(1)

// Cover takes the id of a song. It prefers the picture in its tags to its directory's.
func (f *Folder) Cover(ctx context.Context, coverID string, size int) (library.Image, error) {
	song, err := f.openSong(ctx, coverID)
	if err != nil {
		return library.Image{}, err
	}
	defer song.Close()
	beside, err := collect(ctx, f.index.db, itself[string], "SELECT cover FROM directories WHERE path = ? AND cover != ''", song.directory)
	if err == nil {
		err = coverTurn.Acquire(ctx, 1)
	}
	if err != nil {
		return library.Image{}, err
	}
	defer coverTurn.Release(1)

	if song.Picture != nil {
		if cover, ok := asCover(song.Picture(), size); ok {
			return cover, nil
		}
	}
	for _, path := range beside {
		if cover, ok := asCover(song.readBeside(path, audiofile.MaxPicture), size); ok {
			return cover, nil
		}
	}
	return library.Image{}, library.ErrNotFound
}

// asCover reports false for what is no picture.
func asCover(content []byte, width int) (library.Image, bool) {
	shape, format, err := image.DecodeConfig(bytes.NewReader(content))
	if err != nil {
		return library.Image{}, false
	}
	if len(content) >= smallPicture && 0 < width && width < shape.Width && int64(shape.Width)*int64(shape.Height) <= maxPixels {
		if smaller, err := shrink(content, width); err == nil { // a browser may still make something of the original
			content, format = smaller, "jpeg"
		}
	}
	return library.Image{ReadCloser: io.NopCloser(bytes.NewReader(content)), MediaType: "image/" + format}, true
}

func shrink(content []byte, width int) ([]byte, error) {
	picture, _, err := image.Decode(bytes.NewReader(content))
	if err != nil {
		return nil, err
	}
	// One step to the final size would be slow with a good filter, and grainy with a quick one.
	for _, step := range []int{4 * width, 2 * width, width} {
		if from := picture.Bounds(); step < from.Dx() {
			smaller := image.NewRGBA(image.Rect(0, 0, step, max(1, from.Dy()*step/from.Dx())))
			draw.ApproxBiLinear.Scale(smaller, smaller.Bounds(), picture, from, draw.Src, nil)
			picture = smaller
		}
	}
	var encoded bytes.Buffer
	err = jpeg.Encode(&encoded, picture, &jpeg.Options{Quality: 85})
	return encoded.Bytes(), err
}
