package parquet

import (
	"cmp"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// Type is that of a value, or of an array's elements.
type Type int

// The types.
const (
	String Type = iota
	Bool
	Int32
	Int64
	Double
	Date
	Timestamp // on a clock of no given zone
	Instant   // with an offset from UTC
)

// Column describes a column. Any value and any element may be null.
type Column struct {
	Name string
	Type Type
	// Depth is above 0 for arrays. Their dimensions are taken from the data; it counts only if no
	// array has an element.
	Depth int
}

// leaves has the schema of each type. Old readers know only the converted types.
var leaves = [...]format.SchemaElement{
	String: {Type: thrift.New(format.ByteArray), ConvertedType: thrift.New(deprecated.UTF8), LogicalType: format.LogicalType{Value: &format.StringType{}}},
	Bool:   {Type: thrift.New(format.Boolean)},
	Int32:  {Type: thrift.New(format.Int32)},
	Int64:  {Type: thrift.New(format.Int64)},
	Double: {Type: thrift.New(format.Double)},
	Date:   {Type: thrift.New(format.Int32), ConvertedType: thrift.New(deprecated.Date), LogicalType: format.LogicalType{Value: &format.DateType{}}},

	Timestamp: {Type: thrift.New(format.Int64), LogicalType: microseconds(false)}, // the converted type would mean UTC
	Instant:   {Type: thrift.New(format.Int64), ConvertedType: thrift.New(deprecated.TimestampMicros), LogicalType: microseconds(true)},
}

func microseconds(utc bool) format.LogicalType {
	return format.LogicalType{Value: &format.TimestampType{IsAdjustedToUTC: utc, Unit: format.TimeUnit{Value: &format.MicroSeconds{}}}}
}

// nodes returns a column's part of the schema, from the top: two groups for each list, and the leaf.
func nodes(name string, t Type, depth int) (path []format.SchemaElement) {
	optional, one := thrift.New(format.Optional), thrift.New[int32](1)
	for range depth {
		path = append(path,
			format.SchemaElement{
				Name: name, RepetitionType: optional, NumChildren: one,
				ConvertedType: thrift.New(deprecated.List), LogicalType: format.LogicalType{Value: &format.ListType{}},
			},
			format.SchemaElement{Name: "list", RepetitionType: thrift.New(format.Repeated), NumChildren: one})
		name = "element"
	}
	leaf := leaves[t]
	leaf.Name, leaf.RepetitionType = name, optional
	return append(path, leaf)
}

// footer describes a file. It gives the groups their paths, since only now are the depths known.
func footer(chunks []chunk, groups []format.RowGroup) *format.FileMetaData {
	meta := &format.FileMetaData{
		Version: 1, CreatedBy: "tcpsm",
		Schema:    []format.SchemaElement{{Name: "schema", NumChildren: thrift.New(int32(len(chunks)))}},
		RowGroups: append([]format.RowGroup{}, groups...), // the library would leave out a nil list
	}
	for i, c := range chunks {
		var path []string
		for _, node := range nodes(c.Name, c.Type, cmp.Or(c.dimensions, c.Depth)) {
			meta.Schema, path = append(meta.Schema, node), append(path, node.Name)
		}
		for _, g := range groups {
			g.Columns[i].MetaData.PathInSchema = path
		}
	}
	for _, g := range groups {
		meta.NumRows += g.NumRows
	}
	return meta
}
