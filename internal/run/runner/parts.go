package runner

import "fmt"

func checkPart(kind, name, wanted, present string, found bool) error {
	switch {
	case !found:
		return fmt.Errorf("this program has no %s %q", kind, name)
	case wanted != present:
		return fmt.Errorf("the sweep needs version %q of the %s %s, but this program has %q", wanted, kind, name, present)
	}
	return nil
}
