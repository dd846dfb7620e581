package api

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
)

const enginePath = "github.com/sojourn/sojourn/engine"

func TestListingOfTheGoAPI(t *testing.T) {
	dependOn(t, "engine")
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(strings.TrimSpace(string(output(t, "go", "list", "-export", "-f", "{{.Export}}", path))))
	})
	var packages []*types.Package
	for _, path := range []string{enginePath, enginePath + "/study"} {
		p, err := compiled.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, p)
	}
	Check(t, ".", "go.txt", listGo(packages))
}

// A goListing gathers the facts about some packages. It leaves out what no caller can depend on:
// the names of parameters, the order of fields, and where an aliased type is declared.
type goListing struct {
	facts []string
	// names has the name under which each type is listed.
	names map[*types.TypeName]string
}

func listGo(packages []*types.Package) []string {
	var objects []types.Object
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				objects = append(objects, p.Scope().Lookup(name))
			}
		}
	}
	l := goListing{names: map[*types.TypeName]string{}}
	for _, object := range objects {
		named, isNamed := types.Unalias(object.Type()).(*types.Named)
		if _, isType := object.(*types.TypeName); isType && isNamed && (named.Obj() == object || isHidden(named)) {
			l.names[named.Obj()] = qualified(object)
		}
	}
	for _, object := range objects {
		l.object(object)
	}
	return l.facts
}

func qualified(object types.Object) string {
	if object.Pkg() == nil {
		return object.Name()
	}
	return object.Pkg().Name() + "." + object.Name()
}

// isHidden reports whether a caller cannot write a type's own name.
func isHidden(t *types.Named) bool {
	p := t.Obj().Pkg()
	return p != nil && (!t.Obj().Exported() || strings.Contains(p.Path()+"/", "/internal/"))
}

func (l *goListing) add(format string, args ...any) {
	l.facts = append(l.facts, fmt.Sprintf(format, args...))
}

func (l *goListing) object(object types.Object) {
	name := qualified(object)
	switch object := object.(type) {
	case *types.Const:
		l.add("%s const %s = %s", name, l.spell(object.Type()), object.Val().ExactString())
	case *types.Var:
		l.add("%s var %s", name, l.spell(object.Type()))
	case *types.Func:
		l.add("%s %s", name, l.spell(object.Type()))
	case *types.TypeName:
		if named, ok := types.Unalias(object.Type()).(*types.Named); ok && l.names[named.Obj()] == name {
			l.declaration(name, named)
		} else {
			l.add("%s type = %s", name, l.spell(object.Type()))
		}
	}
}

func (l *goListing) declaration(name string, t *types.Named) {
	fields, isStruct := t.Underlying().(*types.Struct)
	if isStruct {
		l.add("%s type%s struct", name, l.typeParameters(t.TypeParams()))
		l.fields(name, fields)
	} else {
		l.add("%s type%s %s", name, l.typeParameters(t.TypeParams()), l.spell(t.Underlying()))
	}
	// A struct with no field to see is only ever held by pointer.
	opaque := isStruct && !slices.ContainsFunc(slices.Collect(fields.Fields()), (*types.Var).Exported)
	if types.Comparable(t) && !opaque {
		l.add("%s is comparable", name)
	}
	for receiver, methods := range map[string]*types.MethodSet{"value": types.NewMethodSet(t), "pointer": types.NewMethodSet(types.NewPointer(t))} {
		for method := range methods.Methods() {
			if method.Obj().Exported() {
				l.add("%s.%s method of a %s %s", name, method.Obj().Name(), receiver, l.spell(method.Type()))
			}
		}
	}
}

func (l *goListing) fields(name string, fields *types.Struct) {
	for i := range fields.NumFields() {
		field := fields.Field(i)
		if field.Embedded() {
			l.add("%s embeds %s", name, l.spell(field.Type()))
		}
		if !field.Exported() {
			continue
		}
		l.add("%s", strings.TrimSpace(fmt.Sprintf("%s.%s field %s %s", name, field.Name(), l.spell(field.Type()), fields.Tag(i))))
	}
}

// spell writes a type under its public names.
func (l *goListing) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return l.nameOf(t) + bracketed(l.spellAll(slices.Collect(t.TypeArgs().Types())))
	case *types.Pointer:
		return "*" + l.spell(t.Elem())
	case *types.Slice:
		return "[]" + l.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), l.spell(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", l.spell(t.Key()), l.spell(t.Elem()))
	case *types.Signature:
		return l.signature(t)
	default:
		return types.TypeString(t, (*types.Package).Name)
	}
}

// nameOf also lists a hidden type that callers can reach although no alias names it.
func (l *goListing) nameOf(t *types.Named) string {
	if name, ok := l.names[t.Obj()]; ok {
		return name
	}
	name := qualified(t.Obj())
	if isHidden(t) {
		l.names[t.Obj()] = name
		l.declaration(name, t.Origin())
	}
	return name
}

func (l *goListing) signature(s *types.Signature) string {
	spell := func(list *types.Tuple) (spelled []string) {
		for v := range list.Variables() {
			spelled = append(spelled, l.spell(v.Type()))
		}
		return spelled
	}
	parameters := spell(s.Params())
	if last := len(parameters) - 1; s.Variadic() {
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	text := fmt.Sprintf("func%s(%s)", l.typeParameters(s.TypeParams()), strings.Join(parameters, ", "))
	if s.Results().Len() > 0 {
		text += " (" + strings.Join(spell(s.Results()), ", ") + ")"
	}
	return text
}

func (l *goListing) typeParameters(list *types.TypeParamList) string {
	var spelled []string
	for p := range list.TypeParams() {
		spelled = append(spelled, p.Obj().Name()+" "+l.spell(p.Constraint()))
	}
	return bracketed(spelled)
}

func (l *goListing) spellAll(list []types.Type) (spelled []string) {
	for _, t := range list {
		spelled = append(spelled, l.spell(t))
	}
	return spelled
}

func bracketed(items []string) string {
	if len(items) == 0 {
		return ""
	}
	return "[" + strings.Join(items, ", ") + "]"
}
