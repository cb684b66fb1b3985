//go:build linux

package main

import (
	"io"
	"net"
	"sync"
)

// relay forwards TCP connections, and can cut them.
type relay struct {
	listener net.Listener
	target   string

	mu   sync.Mutex
	open map[net.Conn]bool
}

func newRelay(host, target string) (*relay, error) {
	listener, err := net.Listen("tcp", net.JoinHostPort(host, "0"))
	if err != nil {
		return nil, err
	}
	r := &relay{listener: listener, target: target, open: map[net.Conn]bool{}}
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go r.forward(conn)
		}
	}()
	return r, nil
}

func (r *relay) address() string { return r.listener.Addr().String() }

func (r *relay) forward(from net.Conn) {
	defer from.Close()
	to, err := net.Dial("tcp", r.target)
	if err != nil {
		return
	}
	r.mu.Lock()
	r.open[from] = true
	r.mu.Unlock()
	go func() {
		_, _ = io.Copy(to, from)
		to.Close()
	}()
	_, _ = io.Copy(from, to)
	r.mu.Lock()
	delete(r.open, from)
	r.mu.Unlock()
}

// cut closes every connection, and reports whether there was one.
func (r *relay) cut() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	for conn := range r.open {
		conn.Close()
	}
	return len(r.open) > 0
}

func (r *relay) close() {
	r.listener.Close()
	r.cut()
}
