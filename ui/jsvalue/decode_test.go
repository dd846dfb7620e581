//go:build js && wasm

package jsvalue

import (
	"encoding/json"
	"reflect"
	"syscall/js"
	"testing"

	"github.com/sojourn/sojourn/ui/state"
)

// fill sets every exported part of v, so that a field of a new kind in the
// engine's results fails here and not in the page.
func fill(t *testing.T, v reflect.Value) {
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Int, reflect.Int64:
		v.SetInt(3)
	case reflect.Float64:
		v.SetFloat(0.25)
	case reflect.String:
		v.SetString("µs")
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(t, v.Elem())
	case reflect.Slice:
		if v.Type() != reflect.TypeFor[[]byte]() {
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
			fill(t, v.Index(1))
		}
	case reflect.Map:
		element := reflect.New(v.Type().Elem()).Elem()
		fill(t, element)
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(reflect.ValueOf("key"), element)
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() {
				fill(t, value)
			}
		}
	default:
		t.Fatalf("Decode does not handle %v", v.Type())
	}
}

func TestDecodeUndoesJSON(t *testing.T) {
	var want, got state.Event
	fill(t, reflect.ValueOf(&want).Elem())
	text, err := json.Marshal(want)
	if err != nil {
		t.Fatal(err)
	}
	Decode(js.Global().Get("JSON").Call("parse", string(text)), &got)
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v from %s", got, text)
	}
}

func TestDecodeBytes(t *testing.T) {
	var got []byte
	Decode(js.Global().Get("TextEncoder").New().Call("encode", "head"), &got)
	if string(got) != "head" {
		t.Errorf("got %q", got)
	}
}
