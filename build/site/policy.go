package main

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"strings"
)

// policyAndGuard is the start of every page's head: a Content-Security-Policy that
// allows no other origin, and the one inline script that it lets run.
func policyAndGuard() (string, error) {
	guard, err := classicScript("public/guard.ts")
	policy := strings.Join([]string{
		"default-src 'self'",
		"script-src 'self' 'wasm-unsafe-eval' '" + integrity([]byte(guard)) + "'",
		"style-src 'self' 'unsafe-inline'", // views size their bars with style attributes
		"img-src 'self' data:",             // a picture of a card, and the studies' figures
		"object-src 'none'",
		"base-uri 'none'",
		"form-action 'none'",
	}, "; ")
	return fmt.Sprintf(`<meta http-equiv="Content-Security-Policy" content="%s"><script>%s</script>`, policy, guard), err
}

// integrity is a hash as both a policy and fetch take it.
func integrity(data []byte) string {
	sum := sha256.Sum256(data)
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}
