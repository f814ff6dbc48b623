package release

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"time"
)

// archive returns a target's archive, which unpacks into one folder of the same name.
func (e edition) archive(target Target, program, licenses []byte) (name string, content []byte, err error) {
	files, err := e.source.manual()
	if err != nil {
		return "", nil, err
	}
	settings, err := e.source.read(".env.example")
	if err != nil {
		return "", nil, err
	}
	files = append(files, file{".env.example", 0o644, settings}, file{"THIRD-PARTY.txt", 0o644, licenses}, file{target.programName(), 0o755, program})
	folder := e.fileName(target.OS + "_" + target.Arch)
	for i := range files {
		files[i].name = folder + "/" + files[i].name
	}

	extension, write := ".tar.gz", writeTarGz
	if target.OS == "windows" {
		extension, write = ".zip", writeZip
	}
	var archive bytes.Buffer
	err = write(&archive, files, e.date)
	return folder + extension, archive.Bytes(), err
}

func writeTarGz(to io.Writer, files []file, date time.Time) error {
	compressor := gzip.NewWriter(to)
	archive := tar.NewWriter(compressor)
	for _, f := range files {
		err := archive.WriteHeader(&tar.Header{Name: f.name, Mode: int64(f.mode), Size: int64(len(f.content)), ModTime: date})
		if err != nil {
			return err
		}
		if _, err := archive.Write(f.content); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressor.Close())
}

func writeZip(to io.Writer, files []file, date time.Time) error {
	archive := zip.NewWriter(to)
	for _, f := range files {
		header := &zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: date}
		header.SetMode(f.mode)
		entry, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := entry.Write(f.content); err != nil {
			return err
		}
	}
	return archive.Close()
}
