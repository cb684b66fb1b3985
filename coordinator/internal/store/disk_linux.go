package store

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// Magic numbers of statfs(2) that x/sys does not name.
const (
	lustreMagic = 0x0bd00bd0
	gpfsMagic   = 0x47504653
	beegfsMagic = 0x19830326
)

// onNetwork reports whether other hosts may have dir mounted too.
func onNetwork(dir string) bool {
	var info unix.Statfs_t
	if unix.Statfs(dir, &info) != nil {
		return false
	}
	switch uint32(info.Type) {
	case unix.NFS_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.CEPH_SUPER_MAGIC,
		unix.AFS_SUPER_MAGIC, unix.FUSE_SUPER_MAGIC, unix.V9FS_MAGIC, lustreMagic, gpfsMagic, beegfsMagic:
		return true
	}
	return false
}

// diskBytes measures the file system of dir.
func diskBytes(dir string) (free, total int64, known bool) {
	var info unix.Statfs_t
	if unix.Statfs(dir, &info) != nil || info.Blocks == 0 {
		return 0, 0, false
	}
	block := uint64(info.Bsize)
	return int64(info.Bavail * block), int64(info.Blocks * block), true
}

// allocate makes a file that takes up its size on the disk.
func allocate(path string, size int64) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	if err = unix.Fallocate(int(file.Fd()), 0, 0, size); errors.Is(err, unix.EOPNOTSUPP) {
		_, err = file.Write(make([]byte, size))
	}
	return errors.Join(err, file.Close())
}
