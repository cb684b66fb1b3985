package evaluator

import (
	"os"
	"runtime"

	"golang.org/x/sys/unix"
)

const (
	// sharedName is how a program tells the file from another at its descriptor.
	sharedName = "paretogrid-rows"
	// sharedBytes take no memory until they are used.
	sharedBytes = 16 << 20
)

// shareMemory sets p.shared, and returns the file that the program maps.
func (p *process) shareMemory() (*os.File, error) {
	descriptor, err := unix.MemfdCreate(sharedName, unix.MFD_CLOEXEC|unix.MFD_ALLOW_SEALING)
	if err != nil {
		return nil, err
	}
	file := os.NewFile(uintptr(descriptor), sharedName)
	if err = file.Truncate(sharedBytes); err == nil {
		// Reading a file that the program had shrunk would crash the worker.
		_, err = unix.FcntlInt(file.Fd(), unix.F_ADD_SEALS, unix.F_SEAL_SHRINK|unix.F_SEAL_GROW)
	}
	if err == nil {
		p.shared, err = unix.Mmap(descriptor, 0, sharedBytes, unix.PROT_READ, unix.MAP_SHARED)
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	// A run may still be reading when its program exits.
	runtime.AddCleanup(p, func(memory []byte) { _ = unix.Munmap(memory) }, p.shared)
	return file, nil
}
