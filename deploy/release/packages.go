package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"
)

type file struct {
	name       string
	data       []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

func under(folder string, files ...file) []file {
	files = slices.Clone(files)
	for i := range files {
		files[i].name = folder + "/" + files[i].name
	}
	return files
}

// packages returns a target's archive and its wheel.
func (s *source) packages(t target) ([]file, error) {
	data, compileErr := s.compile(t)
	notices, noticesErr := s.notices(t)
	licences, licenceErr := s.read(".", "LICENSE")
	manual, manualErr := s.read(".", "docs/*.md", "docs/images/*", "docs/examples/*/*.*")
	helper, helperErr := s.pythonPackage()
	typefaces, typefacesErr := s.read("coordinator/report/internal/canvas/fonts", "*.txt")
	if err := errors.Join(compileErr, noticesErr, typefacesErr, licenceErr, manualErr, helperErr); err != nil {
		return nil, err
	}
	binary := file{t.binaryName(), data, true}
	licences = append(slices.Concat(licences, typefaces), file{name: "NOTICES", data: notices})
	archive, archiveErr := s.archive(t, slices.Concat([]file{binary}, licences, manual))
	wheel, wheelErr := s.wheel(t, binary, helper, licences)
	return []file{archive, wheel}, errors.Join(archiveErr, wheelErr)
}

func (s *source) archive(t target, files []file) (file, error) {
	name := fmt.Sprintf("paretogrid-%s-%s-%s", s.project["version"], strings.Replace(t.system, "darwin", "macos", 1), t.arch)
	pack, suffix := tarball, ".tar.gz"
	if t.system == "windows" {
		pack, suffix = zipped, ".zip"
	}
	data, err := pack(under(name, files...), s.time)
	return file{name: name + suffix, data: data}, err
}

// wheel follows Python's binary distribution format. pip puts what is in
// .data/scripts on the PATH, so the command starts with no Python in between.
func (s *source) wheel(t target, binary file, helper, licences []file) (file, error) {
	name := "paretogrid-" + s.project["version"]
	metadata := fmt.Sprintf("Metadata-Version: 2.1\nName: paretogrid\nVersion: %s\nSummary: %s\nRequires-Python: %s\nLicense: MIT\n",
		s.project["version"], s.project["description"], s.project["requires-python"])
	metadata += "Provides-Extra: study\n"
	for _, requirement := range s.study {
		metadata += "Requires-Dist: " + requirement + "; extra == \"study\"\n"
	}
	description := "Wheel-Version: 1.0\nGenerator: paretogrid\nRoot-Is-Purelib: false\n"
	for _, platform := range t.platforms {
		description += "Tag: py3-none-" + platform + "\n"
	}
	info := append(slices.Clone(licences), file{name: "METADATA", data: []byte(metadata)}, file{name: "WHEEL", data: []byte(description)})
	files := slices.Concat(helper, under(name+".data/scripts", binary), under(name+".dist-info", info...))

	record := file{name: name + ".dist-info/RECORD"}
	for _, f := range files {
		sum := sha256.Sum256(f.data)
		record.data = fmt.Appendf(record.data, "%s,sha256=%s,%d\n", f.name, base64.RawURLEncoding.EncodeToString(sum[:]), len(f.data))
	}
	record.data = fmt.Appendf(record.data, "%s,,\n", record.name)
	data, err := zipped(append(files, record), s.time)
	return file{name: name + "-py3-none-" + strings.Join(t.platforms, ".") + ".whl", data: data}, err
}

func zipped(files []file, modified time.Time) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, f := range files {
		header := &zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: modified}
		header.SetMode(f.mode())
		entry, err := archive.CreateHeader(header)
		if err == nil {
			_, err = entry.Write(f.data)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := archive.Close(); err != nil {
		return nil, err
	}
	return withoutDataDescriptors(packed.Bytes())
}

// withoutDataDescriptors moves each entry's sizes and checksum from after its data, where
// Go puts them and PyPI refuses them, into its header.
func withoutDataDescriptors(data []byte) ([]byte, error) {
	const descriptorFlag = 0x8
	streamed, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, entry := range streamed.File {
		entry.Flags &^= descriptorFlag
		if err := archive.Copy(entry); err != nil {
			return nil, err
		}
	}
	err = archive.Close()
	return packed.Bytes(), err
}

func tarball(files []file, modified time.Time) ([]byte, error) {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressor)
	for _, f := range files {
		err := archive.WriteHeader(&tar.Header{Name: f.name, Mode: int64(f.mode()), Size: int64(len(f.data)), ModTime: modified})
		if err == nil {
			_, err = archive.Write(f.data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), compressor.Close())
	return packed.Bytes(), err
}
