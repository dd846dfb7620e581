// Package link turns a place in the classroom into a URL fragment, and back. Every later
// release must read what this one writes:
//
//	v1/sandbox/SETUP
//	v1/exercise/NAME/SEED
//	v1/file/EXERCISE/SEED
//
// SETUP and EXERCISE are JSON in base64url. Without /SEED an exercise has its file's.
package link

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

const version = "v1"

var encoding = base64.RawURLEncoding

// A Place is a sandbox, an exercise, or with neither the classroom's first screen.
type Place struct {
	Sandbox  *network.Setup
	Exercise *exercise.Exercise
	Name     string // of an exercise that comes with the page
	File     []byte // of the exercise
}

// ToSandbox returns the fragment of a sandbox.
func ToSandbox(s *network.Setup) string {
	data, _ := json.Marshal(s) // a checked setup has no NaN
	return version + "/sandbox/" + encoding.EncodeToString(data)
}

// ToBuiltin returns the fragment of an exercise that comes with the page.
func ToBuiltin(name string) string { return version + "/exercise/" + name }

// ToFile returns the fragment that carries an exercise file.
func ToFile(file []byte) string {
	var compact bytes.Buffer
	if json.Compact(&compact, file) == nil {
		file = compact.Bytes()
	}
	return version + "/file/" + encoding.EncodeToString(file)
}

// WithSeed returns the fragment of the place's exercise, with the given seed.
func (p *Place) WithSeed(seed int) string {
	if p.Name != "" {
		return ToBuiltin(p.Name) + "/" + strconv.Itoa(seed)
	}
	return ToFile(p.File) + "/" + strconv.Itoa(seed)
}

// Parse reads a fragment, which comes without its #.
func Parse(fragment string) (p Place, err error) {
	if fragment == "" {
		return p, nil
	}
	if len(fragment) > encoding.EncodedLen(network.MaxBytes)+len("v1/file//999999999") {
		return p, fmt.Errorf("it holds more than the limit of %d KB", network.MaxBytes>>10)
	}
	parts := append(strings.SplitN(fragment, "/", 4), "", "", "")
	kind := parts[1]
	body := parts[2]
	seed := parts[3]
	if later, err := strconv.Atoi(strings.TrimPrefix(parts[0], "v")); err == nil && later > 1 {
		return p, fmt.Errorf("the link has version %d, and this release reads up to 1", later)
	}
	switch {
	case parts[0] == version && kind == "sandbox" && seed == "":
		p.Sandbox, err = parseSandbox(body)
		return p, err
	case parts[0] == version && kind == "exercise":
		p.Name = body
		p.File, err = exercise.File(body)
	case parts[0] == version && kind == "file":
		p.File, err = decode(body)
	default:
		err = errors.New("it is not a link to a sandbox or an exercise")
	}
	if err != nil {
		return p, err
	}
	if p.Exercise, err = exercise.Parse(p.File); err != nil || seed == "" {
		return p, err
	}
	if p.Exercise.Seed, err = strconv.Atoi(seed); err != nil || p.Exercise.Seed < 0 || p.Exercise.Seed > network.MaxSeed {
		return p, fmt.Errorf("the seed must be a whole number from 0 to %d, not %.20q", network.MaxSeed, seed)
	}
	return p, nil
}

func parseSandbox(body string) (*network.Setup, error) {
	data, err := decode(body)
	if err != nil {
		return nil, err
	}
	s := new(network.Setup)
	if err := network.Decode(data, s); err != nil {
		return nil, err
	}
	return s, s.CheckSandbox()
}

func decode(body string) ([]byte, error) {
	data, err := encoding.DecodeString(body)
	if err != nil {
		return nil, errors.New("it is damaged, and may have been cut short when it was copied")
	}
	return data, nil
}
