package dashboard

import (
	"crypto/sha256"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

//go:embed assets
var assets embed.FS

const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// newHandler serves the page and its data. Without a password it answers only
// requests that name a loopback host.
func newHandler(source Source, live *Live, password string) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /view.json", &viewer{source: source, live: live, medians: medians{source: source}})
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {
		http.ServeFileFS(w, r, assets, "assets/index.html")
	})
	mux.Handle("GET /assets/{name}", http.FileServerFS(assets))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", contentSecurityPolicy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "no-referrer")
		w.Header().Set("Cache-Control", "no-store")
		switch {
		case password != "" && !knowsPassword(r, password):
			w.Header().Set("WWW-Authenticate", `Basic realm="paretogrid", charset="UTF-8"`)
			http.Error(w, "Give the dashboard's password, with any user name.", http.StatusUnauthorized)
		case password == "" && !isLoopbackHost(r.Host):
			http.Error(w, "Without a password, this dashboard answers only as localhost or a loopback address.", http.StatusForbidden)
		default:
			mux.ServeHTTP(w, r)
		}
	})
}

func knowsPassword(r *http.Request, password string) bool {
	_, given, _ := r.BasicAuth()
	// Digests have one length, so the comparison's time tells nothing.
	want, got := sha256.Sum256([]byte(password)), sha256.Sum256([]byte(given))
	return subtle.ConstantTimeCompare(want[:], got[:]) == 1
}

// isLoopbackHost keeps out web pages whose own name has been pointed at 127.0.0.1.
func isLoopbackHost(hostAndPort string) bool {
	host := (&url.URL{Host: hostAndPort}).Hostname()
	if address, err := netip.ParseAddr(host); err == nil {
		return address.IsLoopback()
	}
	return strings.EqualFold(host, "localhost")
}

func (v *viewer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	view, err := v.view(r.Context(), r.URL.Query())
	if err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(view) // It fails only if the browser has gone.
}
