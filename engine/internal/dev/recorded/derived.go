package recorded

import (
	"path"
	"regexp"
	"strings"
)

// A derivation makes one of a site's poorer logs, byte for byte, from its access.log.
type derivation struct {
	fields *regexp.Regexp
	with   string
}

var derivations = map[string]derivation{
	"no-upstream.log": {regexp.MustCompile(` ua="[^"]*" urt="[^"]*" cache=\S*`), ""},
	"plain.log":       {regexp.MustCompile(` rt=([0-9.]*) .*`), " $1"},
}

// addDerived lists the logs that are not stored, each with the path of the one that it is made from.
func (c catalog) addDerived() {
	for name, file := range c {
		if strings.HasPrefix(name, "recordings/site-") && path.Base(name) == "access.log" {
			for base := range derivations {
				c[path.Join(path.Dir(name), base)] = file
			}
		}
	}
}

func isDerived(name string) bool { return derivations[path.Base(name)].fields != nil }

// text returns the uncompressed contents of a file.
func (c catalog) text(name string) ([]byte, error) {
	data, err := uncompressed(c[name])
	if err != nil || !isDerived(name) {
		return data, err
	}
	d := derivations[path.Base(name)]
	return d.fields.ReplaceAll(data, []byte(d.with)), nil
}
