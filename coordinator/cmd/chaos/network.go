//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

// Both exist only in this command's own namespaces.
const (
	nearAddress = "192.0.2.1"
	farAddress  = "192.0.2.2"

	insideVariable = "PARETOGRID_CHAOS_INSIDE"
)

// enterOwnNetwork starts this command over in a network namespace that has no
// way out and vanishes with its processes.
func enterOwnNetwork() error {
	if os.Getenv(insideVariable) != "" {
		return nil
	}
	unshare, err := exec.LookPath("unshare")
	if err != nil {
		return err
	}
	words := []string{unshare, "--net"}
	if os.Geteuid() != 0 {
		words = append(words, "--map-root-user")
	}
	words = append(words, "sh", "-c", `ip link set lo up && exec "$@"`, "sh")
	return syscall.Exec(unshare, append(words, os.Args...), append(os.Environ(), insideVariable+"=1"))
}

// farHost is a second namespace, at the other end of a virtual cable.
type farHost struct {
	rig    *rig.Rig
	pid    string
	cutOff bool
}

func newFarHost(ctx context.Context, r *rig.Rig) (*farHost, error) {
	keeper := r.Exec("unshare", "--net", "sleep", "1d")
	h := &farHost{rig: r, pid: strconv.Itoa(keeper.Pid())}
	// The namespace is there once unshare has become sleep.
	err := rig.Until(ctx, func() bool {
		name, _ := os.ReadFile("/proc/" + h.pid + "/comm")
		return string(name) == "sleep\n" || keeper.Exited()
	})
	if err != nil {
		return nil, err
	}
	for _, step := range []struct {
		host    []string
		command string
	}{
		{nil, "link add near type veth peer name far netns " + h.pid},
		{nil, "address add " + nearAddress + "/30 dev near"},
		{h.enter(), "address add " + farAddress + "/30 dev far"},
		{h.enter(), "link set far up"},
		{nil, "link set near up"},
	} {
		if err := h.ip(step.host, step.command); err != nil {
			return nil, fmt.Errorf("making a second host: %w", err)
		}
	}
	return h, nil
}

// enter is the command that runs another on the far host.
func (h *farHost) enter() []string { return []string{"nsenter", "--target", h.pid, "--net"} }

func (h *farHost) ip(host []string, command string) error {
	return h.rig.Exec(slices.Concat(host, []string{"ip"}, strings.Fields(command))...).Wait(context.Background())
}

// setLink plugs or pulls the cable. Neither end's connections are told.
func (h *farHost) setLink(up bool) error {
	state := "down"
	if up {
		state = "up"
	}
	h.cutOff = !up
	return h.ip(nil, "link set near "+state)
}
