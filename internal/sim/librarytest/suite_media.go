package librarytest

import (
	"bytes"
	"image"
	_ "image/jpeg" // a library may scale a cover into either format
	"io"
	"testing"
)

func (s suite) read(t *testing.T, id string, offset int) (data []byte, size int64) {
	t.Helper()
	audio, err := s.lib.Audio(t.Context(), id, int64(offset))
	if err != nil {
		t.Fatalf("Audio from %d: %v", offset, err)
	}
	defer audio.Close()
	data, err = io.ReadAll(audio)
	check(t, err)
	return data, audio.Size
}

func (s suite) audio(t *testing.T) {
	for _, file := range s.Songs {
		if file.Container == "" {
			continue
		}
		id := s.find(t, file).ID
		for _, offset := range []int{0, 1, len(file.Data) / 2, len(file.Data) - 1, len(file.Data)} {
			data, size := s.read(t, id, offset)
			if !bytes.Equal(data, file.Data[offset:]) || size != int64(len(file.Data)) {
				t.Errorf("%s from %d: %d bytes of %d, which are not the rest of the file's %d", file.Path, offset, len(data), size, len(file.Data))
			}
		}
	}
}

func (s suite) unplayable(t *testing.T) {
	for _, file := range s.Songs {
		if file.Container != "" {
			continue
		}
		if !s.Converts {
			found, err := s.lib.Songs(t.Context(), file.Title, all)
			check(t, err)
			equal(t, "Songs of "+file.Title, each(found, credit), nil)
			continue
		}
		song := s.find(t, file)
		whole, _ := s.read(t, song.ID, 0)
		if !song.Converted || song.Container != "mp3" || !bytes.HasPrefix(whole, []byte("ID3")) {
			t.Fatalf("%s is offered as %+v, and begins %.8q; want it converted to MP3", file.Path, song, whole)
		}
		rest, _ := s.read(t, song.ID, 1000)
		if !bytes.Equal(rest, whole[1000:]) {
			t.Errorf("%s from 1000 is not the rest of the whole", file.Path)
		}
	}
}

func (s suite) cover(t *testing.T) {
	for _, file := range s.offered() {
		if file.Cover == NoCover {
			continue
		}
		song := s.find(t, file)
		album, _, err := s.lib.Album(t.Context(), song.AlbumID)
		check(t, err)
		for _, id := range []string{song.CoverID, album.CoverID} {
			cover, err := s.lib.Cover(t.Context(), id, 300)
			if err != nil {
				t.Fatalf("the cover %q of %s: %v", id, file.Path, err)
			}
			picture, format, err := image.Decode(cover)
			check(t, err)
			check(t, cover.Close())
			equal(t, "the type of the cover of "+file.Path, cover.MediaType, "image/"+format)
			equal(t, "its width", picture.Bounds().Dx(), 64)
		}
	}
}

func (s suite) lyrics(t *testing.T) {
	for _, file := range s.offered() {
		lyrics, err := s.lib.Lyrics(t.Context(), s.find(t, file).ID)
		if file.Lyrics.Lines == nil || file.Lyrics.Timed && s.NoLRC {
			notFound(t, "the lyrics of "+file.Path, err)
			continue
		}
		check(t, err)
		equal(t, "the lyrics of "+file.Path, lyrics, file.Lyrics)
	}
}
