package engine

import (
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/saved"
)

// A Model is what is known of a network of queues, as a model file states it.
type Model struct {
	network *model.Model
}

// ParseModel reads a model file. The name is used in errors.
func ParseModel(name string, data []byte) (*Model, error) {
	network, err := model.Parse(name, data)
	if err != nil {
		return nil, err
	}
	return &Model{network}, nil
}

// IsModel reports whether data, the first 64 KB of a file or more, is meant as a
// model file. It may still be a broken one.
func IsModel(data []byte) bool { return model.IsFile(data) && !saved.IsHead(data) }

// MarshalJSON returns the model file.
func (m *Model) MarshalJSON() ([]byte, error) { return m.network.MarshalJSON() }
