//go:build js && wasm

// Package jsvalue reads JavaScript objects into Go values. Unlike a trip through
// JSON, it takes bytes as they are.
package jsvalue

import (
	"reflect"
	"strings"
	"syscall/js"
)

// Decode fills *into from value, matching struct fields by their json tags. A
// []byte comes from a Uint8Array, and null and undefined leave the zero value.
// It panics on a value of the wrong type.
func Decode[T any](value js.Value, into *T) {
	decode(value, reflect.ValueOf(into).Elem())
}

func decode(value js.Value, into reflect.Value) {
	if value.IsNull() || value.IsUndefined() {
		return
	}
	switch into.Kind() {
	case reflect.Bool:
		into.SetBool(value.Bool())
	case reflect.Int, reflect.Int64:
		into.SetInt(int64(value.Int()))
	case reflect.Float64:
		into.SetFloat(value.Float())
	case reflect.String:
		into.SetString(value.String())
	case reflect.Pointer:
		into.Set(reflect.New(into.Type().Elem()))
		decode(value, into.Elem())
	case reflect.Slice:
		decodeSlice(value, into)
	case reflect.Map:
		decodeMap(value, into)
	case reflect.Struct:
		for i := range into.NumField() {
			if field := into.Type().Field(i); field.Anonymous {
				decode(value, into.Field(i))
			} else if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" {
				decode(value.Get(name), into.Field(i))
			}
		}
	default:
		panic("jsvalue: cannot decode into " + into.Type().String())
	}
}

func decodeSlice(array js.Value, into reflect.Value) {
	n := array.Length()
	into.Set(reflect.MakeSlice(into.Type(), n, n))
	if into.Type().Elem().Kind() == reflect.Uint8 {
		js.CopyBytesToGo(into.Bytes(), array)
		return
	}
	for i := range n {
		decode(array.Index(i), into.Index(i))
	}
}

func decodeMap(object js.Value, into reflect.Value) {
	into.Set(reflect.MakeMap(into.Type()))
	keys := js.Global().Get("Object").Call("keys", object)
	for i := range keys.Length() {
		key := keys.Index(i).String()
		element := reflect.New(into.Type().Elem()).Elem()
		decode(object.Get(key), element)
		into.SetMapIndex(reflect.ValueOf(key), element)
	}
}
