package worker

import (
	"context"
	"testing"
	"time"
)

func TestARunWaitsWhileTooMuchOfItIsUnacknowledged(t *testing.T) {
	r := &record{wanted: true}
	r.start(t.Context(), nil)
	waits := func() bool { return r.mustWait() != nil }
	if r.Keep([]byte("a"), atRisk/2, false); waits() {
		t.Error("it waits with little at risk")
	}
	_, _, _ = r.next(false)
	r.Keep([]byte("b"), atRisk, false)
	_, _, _ = r.next(false)
	if r.acknowledge(1); !waits() {
		t.Error("it goes on with a slow evaluation unacknowledged")
	}
	if r.rewind(false); waits() {
		t.Error("it waits for a coordinator that keeps no records")
	}
	r.rewind(true)
	if data, last, err := r.next(false); string(data) != "ab" || !last || !waits() {
		t.Errorf("a new connection is sent %q, %v", data, err)
	}
	go r.acknowledge(2)
	if err := r.Ready(); err != nil {
		t.Error(err)
	}
}

func TestWhatASignalMayHaveRejectedIsNotSent(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	r := &record{wanted: true}
	r.start(ctx, nil)
	want := func(sent string) {
		t.Helper()
		if data, _, err := r.next(false); string(data) != sent {
			t.Errorf("sent %q, %v; want %q", data, err, sent)
		}
	}
	r.Keep([]byte("x"), time.Second, true)
	r.doubted = r.doubted.Add(-doubtTime)
	want("x")
	r.Keep([]byte("y"), time.Second, true)
	r.Keep([]byte("a"), time.Second, false)
	r.Keep([]byte("z"), time.Second, true)
	stop()
	r.doubted = r.doubted.Add(-doubtTime)
	want("ya")
}
