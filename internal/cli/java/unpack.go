package java

import (
	"archive/tar"
	"archive/zip"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
)

// unpack extracts a tar.gz, as for Linux and macOS, or a zip, as for Windows.
// Nothing can be written outside the folder.
func unpack(archive, folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return err
	}
	defer root.Close()
	file, err := os.Open(archive)
	if err != nil {
		return err
	}
	defer file.Close()
	plain, err := gzip.NewReader(file)
	if errors.Is(err, gzip.ErrHeader) {
		return unzip(archive, root)
	}
	if err != nil {
		return err
	}
	return untar(tar.NewReader(plain), root)
}

func untar(entries *tar.Reader, root *os.Root) error {
	for {
		entry, err := entries.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		switch entry.Typeflag {
		case tar.TypeReg:
			err = extract(root, entry.Name, entry.FileInfo().Mode(), entries)
		case tar.TypeSymlink:
			err = cmp.Or(root.MkdirAll(path.Dir(entry.Name), 0o755), root.Symlink(entry.Linkname, entry.Name))
		case tar.TypeLink:
			err = cmp.Or(root.MkdirAll(path.Dir(entry.Name), 0o755), root.Link(entry.Linkname, entry.Name))
		}
		if err != nil {
			return err
		}
	}
}

func unzip(archive string, root *os.Root) error {
	entries, err := zip.OpenReader(archive)
	if err != nil {
		return err
	}
	defer entries.Close()
	for _, entry := range entries.File {
		if !entry.Mode().IsRegular() {
			continue
		}
		content, err := entry.Open()
		if err != nil {
			return err
		}
		if err := cmp.Or(extract(root, entry.Name, entry.Mode(), content), content.Close()); err != nil {
			return err
		}
	}
	return nil
}

func extract(root *os.Root, name string, mode fs.FileMode, content io.Reader) error {
	if err := root.MkdirAll(path.Dir(name), 0o755); err != nil {
		return err
	}
	file, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode.Perm()&0o755|0o600)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	return cmp.Or(err, file.Close())
}
