package access

import (
	"hash/maphash"

	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
)

const loggedTwice collect.Reason = "logged by both sidecars"

// A sidecarHop identifies a call in a mesh, with its server. The id is nil outside a mesh.
type sidecarHop struct {
	id      []byte
	inbound bool
}

// sidecarHops keeps one line of a call that both its client's and its server's sidecar
// logged: the client's, which holds any wait to reach the server.
type sidecarHops struct {
	hash     maphash.Hash
	outbound map[uint64]int32 // how many calls; one request may call a server several times
}

// observe counts an outbound call, and returns the key of an inbound one, or else 0.
func (h *sidecarHops) observe(hop sidecarHop, queue int32) uint64 {
	if hop.id == nil {
		return 0
	}
	h.hash.Reset()
	_, _ = h.hash.Write(hop.id) // cannot fail
	key := h.hash.Sum64() + uint64(queue)
	if hop.inbound {
		return key
	}
	if h.outbound == nil {
		h.outbound = map[uint64]int32{}
	}
	h.outbound[key]++
	return 0
}

// repeats reports whether an outbound line stands for this inbound one, and uses it up.
func (h *sidecarHops) repeats(inbound uint64) bool {
	if h.outbound[inbound] == 0 {
		return false
	}
	h.outbound[inbound]--
	return true
}
