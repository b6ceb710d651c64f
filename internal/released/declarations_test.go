package released

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// declarations returns the exported API of a package as Go without bodies. The export data that
// apidiff otherwise keeps is binary, and belongs to one version of the compiler.
func declarations(pkg *types.Package) string {
	d := &declarer{pkg: pkg, imports: map[string]bool{}}
	for _, name := range pkg.Scope().Names() {
		if token.IsExported(name) {
			d.declare(pkg.Scope().Lookup(name))
		}
	}
	text := "// The released API of this package. It only grows; see package released.\npackage " + pkg.Name() + "\n\n"
	for _, path := range slices.Sorted(maps.Keys(d.imports)) {
		text += fmt.Sprintf("import %q\n", path)
	}
	return strings.TrimSpace(text) + "\n\n" + strings.Join(d.lines, "\n") + "\n"
}

type declarer struct {
	pkg     *types.Package
	imports map[string]bool
	lines   []string
}

func (d *declarer) add(format string, args ...any) {
	d.lines = append(d.lines, fmt.Sprintf(format, args...))
}

func (d *declarer) spell(t types.Type) string {
	return types.TypeString(t, func(other *types.Package) string {
		if other == d.pkg {
			return ""
		}
		d.imports[other.Path()] = true
		return other.Name()
	})
}

func (d *declarer) signature(f *types.Func) string {
	return f.Name() + strings.TrimPrefix(d.spell(f.Type()), "func")
}

func (d *declarer) declare(object types.Object) {
	switch o := object.(type) {
	case *types.Const:
		d.constant(o)
	case *types.Var:
		d.add("var %s %s", o.Name(), d.spell(o.Type()))
	case *types.Func:
		d.add("func %s", d.signature(o))
	case *types.TypeName:
		if named, is := o.Type().(*types.Named); is {
			d.named(named)
		} else {
			d.add("type %s = %s", o.Name(), d.spell(types.Unalias(o.Type())))
		}
	}
}

func (d *declarer) constant(c *types.Const) {
	value := c.Val().ExactString()
	if x, _ := constant.Float64Val(constant.ToFloat(c.Val())); c.Val().Kind() == constant.Float {
		value = strconv.FormatFloat(x, 'e', -1, 64)
	}
	if basic, is := c.Type().(*types.Basic); is && basic.Info()&types.IsUntyped != 0 {
		d.add("const %s = %s", c.Name(), value)
	} else {
		d.add("const %s %s = %s", c.Name(), d.spell(c.Type()), value)
	}
}

func (d *declarer) named(t *types.Named) {
	if fields, is := t.Underlying().(*types.Struct); is {
		d.add("type %s struct {", d.spell(t))
		d.fields(fields)
		d.add("}")
	} else {
		d.add("type %s %s", d.spell(t), d.spell(t.Underlying()))
	}
	for method := range t.Methods() {
		if method.Exported() {
			d.add("func (%s) %s", d.spell(method.Signature().Recv().Type()), d.signature(method))
		}
	}
}

func (d *declarer) fields(s *types.Struct) {
	incomparable := false
	for field := range s.Fields() {
		switch {
		case !field.Exported():
			incomparable = incomparable || !types.Comparable(field.Type())
		case field.Embedded():
			d.add("\t%s", d.spell(field.Type()))
		default:
			d.add("\t%s %s", field.Name(), d.spell(field.Type()))
		}
	}
	if incomparable {
		d.add("\t_ func() // not comparable")
	}
}
