package sampled

import (
	"reflect"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// fill gives every field a value of its own, so that one left off the wire shows.
func fill(v reflect.Value, next *int) {
	*next++
	switch {
	case v.CanInt():
		v.SetInt(int64(*next))
	case v.CanUint():
		v.SetUint(uint64(*next%200 + 1))
	case v.CanFloat():
		v.SetFloat(float64(*next))
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next)
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), next)
		}
	default:
		if v.Kind() == reflect.Slice {
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		}
		for i := range v.Len() {
			fill(v.Index(i), next)
		}
	}
}

func checkWire[T any, M message[T]](t *testing.T) {
	sent := M(new(T))
	fill(reflect.ValueOf(sent).Elem(), new(int))
	data := Encode(sent)
	if got, err := Decode[T, M](data); err != nil || !reflect.DeepEqual(got, sent) {
		t.Errorf("sent %+v, got %+v, %v", sent, got, err)
	}
	for n := range data {
		if _, err := Decode[T, M](data[:n]); err == nil {
			t.Fatalf("the first %d of %d bytes passed for a whole message", n, len(data))
		}
	}
}

func TestEveryFieldCrossesTheWire(t *testing.T) {
	t.Run("plan", checkWire[Plan])
	t.Run("batch", checkWire[Batch])
}

func holdsPointers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Struct:
		for field := range t.Fields() {
			if holdsPointers(field.Type) {
				return true
			}
		}
		return false
	case reflect.Array:
		return holdsPointers(t.Elem())
	default:
		return t.Kind() > reflect.Float64
	}
}

func TestWhatIsCopiedAsMemoryHoldsNoPointers(t *testing.T) {
	for _, v := range []any{infer.Options{}, posterior.Bins{}, partial.Queue{}, partial.Job{}, partial.Segment{}, partial.LoadBin{}, service.Belief{}, model.Route{}, service.Part{}} {
		if holdsPointers(reflect.TypeOf(v)) {
			t.Errorf("%T holds a pointer", v)
		}
	}
}
