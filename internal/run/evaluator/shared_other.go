//go:build !linux

package evaluator

import (
	"errors"
	"os"
)

func (*process) shareMemory() (*os.File, error) { return nil, errors.ErrUnsupported }
