package wasm

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

// A comparison sets Go types beside what TypeScript declares. It takes a slice never to be nil,
// which the engine's tests check of each answer.
type comparison struct {
	declared   map[string]declaration // by path
	mismatches []string
}

type declaration struct {
	text     string
	optional bool
}

func newComparison(listing []string) *comparison {
	c := &comparison{declared: map[string]declaration{}}
	for _, line := range listing {
		path, text, isDeclaration := strings.Cut(line, ": ")
		if !isDeclaration {
			continue
		}
		path, optional := strings.CutSuffix(path, "?")
		if earlier, ok := c.declared[path]; ok {
			text = earlier.text + " | " + text
		}
		c.declared[path] = declaration{text, optional}
	}
	return c
}

func (c *comparison) complain(format string, args ...any) {
	c.mismatches = append(c.mismatches, fmt.Sprintf(format, args...))
}

var (
	stringType = regexp.MustCompile(`^(string|"\w*"( \| "\w*")*)$`)
	arrayType  = regexp.MustCompile(`^Array<(.*)>$`)
)

// value compares the TypeScript type at a path, spelled as text, with a Go type.
func (c *comparison) value(path, text string, t reflect.Type) {
	if !c.matches(path, text, t) {
		c.complain("%s is %s in TypeScript, and %s in Go", path, text, t)
	}
}

func (c *comparison) matches(path, text string, t reflect.Type) bool {
	if c.declared[text].text == "object" { // an interface, whose members are listed under its name
		path = text
		text = "object"
	}
	switch t.Kind() {
	case reflect.Bool:
		return text == "boolean"
	case reflect.Int, reflect.Int32, reflect.Int64, reflect.Uint64, reflect.Float32, reflect.Float64:
		return text == "number"
	case reflect.String:
		return stringType.MatchString(text)
	case reflect.Pointer:
		target, nullable := strings.CutSuffix(text, " | null")
		c.value(path, target, t.Elem())
		return nullable
	case reflect.Slice:
		item := arrayType.FindStringSubmatch(text)
		if item == nil {
			return text == "Float64Array" && t.Elem().Kind() == reflect.Float64
		}
		c.value(path+"[]", item[1], t.Elem())
		return true
	case reflect.Map:
		c.record(path, t.Elem())
		return text == "object"
	case reflect.Struct:
		if t == reflect.TypeFor[savedQuestion]() {
			c.someMembers(path, jsonFields(t))
		} else {
			c.members(path, jsonFields(t))
		}
		return text == "object"
	default:
		return false
	}
}

// record compares a Go map with a record, whose keys TypeScript may name.
func (c *comparison) record(path string, values reflect.Type) {
	keys := c.membersOf(path)
	if len(keys) == 0 {
		c.value(path+"[key]", c.declared[path+"[key]"].text, values)
	}
	fields := map[string]goField{}
	for _, key := range keys {
		fields[key] = goField{values, true}
	}
	c.members(path, fields)
}

// members compares an object with the fields of a struct, both ways.
func (c *comparison) members(path string, fields map[string]goField) {
	c.someMembers(path, fields)
	for _, name := range c.membersOf(path) {
		field, ok := fields[name]
		if !ok {
			c.complain("%s.%s is only in TypeScript", path, name)
		} else if field.optional != c.declared[path+"."+name].optional {
			c.complain("%s.%s is optional in only one of Go and TypeScript", path, name)
		}
	}
}

// someMembers allows the object more members than there are fields, as a saved question has only some settings.
func (c *comparison) someMembers(path string, fields map[string]goField) {
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		member := path + "." + name
		if declared, ok := c.declared[member]; ok {
			c.value(member, declared.text, fields[name].of)
		} else {
			c.complain("%s is only in Go", member)
		}
	}
}

func (c *comparison) membersOf(path string) (names []string) {
	for member := range c.declared {
		if name, ok := strings.CutPrefix(member, path+"."); ok && !strings.ContainsAny(name, ".[(") {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

type goField struct {
	of       reflect.Type
	optional bool
}

// jsonFields returns what encoding/json writes of a struct, by name.
func jsonFields(t reflect.Type) map[string]goField {
	fields := map[string]goField{}
	for _, f := range reflect.VisibleFields(t) {
		name, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		if !f.IsExported() || name == "-" || f.Anonymous && name == "" {
			continue
		}
		field := goField{f.Type, strings.Contains(options, "omit")}
		if field.optional && f.Type.Kind() == reflect.Pointer { // absent rather than null
			field.of = f.Type.Elem()
		}
		fields[cmp.Or(name, f.Name)] = field
	}
	return fields
}

// untaggedFields names the fields of a struct as JavaScript would.
func untaggedFields(t reflect.Type, optional bool) map[string]goField {
	fields := map[string]goField{}
	for f := range t.Fields() {
		if f.IsExported() {
			fields[strings.ToLower(f.Name[:1])+f.Name[1:]] = goField{f.Type, optional}
		}
	}
	return fields
}

// optionFields returns the options that reach Go as JSON. Files, models and callbacks are passed beside them.
func optionFields[Options any]() map[string]goField {
	fields := untaggedFields(reflect.TypeFor[Options](), true)
	maps.DeleteFunc(fields, func(_ string, f goField) bool {
		return f.of.Kind() == reflect.Func || f.of == reflect.TypeFor[*engine.File]() || f.of == reflect.TypeFor[*engine.Model]()
	})
	return fields
}
