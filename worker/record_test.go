package worker

import (
	"testing"
)

func TestARunWaitsWhileTooMuchOfItIsUnacknowledged(t *testing.T) {
	r := &record{wanted: true}
	r.start(t.Context(), nil)
	waits := func() bool { return r.mustWait() != nil }
	if r.Keep([]byte("a"), atRisk/2); waits() {
		t.Error("it waits with little at risk")
	}
	_, _, _ = r.next()
	r.Keep([]byte("b"), atRisk)
	_, _, _ = r.next()
	if r.acknowledge(1); !waits() {
		t.Error("it goes on with a slow evaluation unacknowledged")
	}
	if r.rewind(false); waits() {
		t.Error("it waits for a coordinator that keeps no records")
	}
	r.rewind(true)
	if data, last, err := r.next(); string(data) != "ab" || !last || !waits() {
		t.Errorf("a new connection is sent %q, %v", data, err)
	}
	go r.acknowledge(2)
	if err := r.Ready(); err != nil {
		t.Error(err)
	}
}
