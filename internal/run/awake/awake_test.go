package awake

import (
	"testing"
	"testing/synctest"
	"time"
)

// Suspension needs real processes: see TestNodes in cmd/paretogrid.
func TestTimerFiresOnTimeUnlessStopped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, wait := range []time.Duration{3, 1234567 * time.Microsecond, 10*time.Minute + time.Millisecond} {
			started, fired := time.Now(), make(chan time.Time)
			AfterFunc(wait, func() { fired <- time.Now() })
			if took := (<-fired).Sub(started); took != wait {
				t.Errorf("waited %v, want %v", took, wait)
			}
		}
		stopped := AfterFunc(time.Minute, func() { t.Error("a stopped timer fired") })
		time.Sleep(30 * time.Second)
		stopped.Stop()
		time.Sleep(time.Hour)
	})
}
