package store

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/tcpsm/tcpsm/internal/tabular"
	"github.com/tcpsm/tcpsm/internal/tabular/parquet"
)

// converter makes a cell of Postgres's text.
type converter func(types *pgtype.Map, oid uint32, raw []byte) tabular.Cell

// header tells a writer of the columns, and returns how it wants their cells.
func header(out tabular.Writer, types *pgtype.Map, fields []pgconn.FieldDescription) (converter, error) {
	names, columns := make([]string, len(fields)), make([]parquet.Column, len(fields))
	for i, f := range fields {
		names[i], columns[i] = f.Name, typedColumn(types, f)
	}
	if typed, ok := out.(tabular.Typed); ok {
		return verbatim, typed.TypedHeader(columns)
	}
	return cell, out.Header(names)
}

// scalars are the types that do not become strings. JSON does: pyarrow reads Parquet's own type for it
// as bytes or as an extension, according to its version.
var scalars = map[uint32]parquet.Type{
	pgtype.BoolOID: parquet.Bool,
	pgtype.Int2OID: parquet.Int32, pgtype.Int4OID: parquet.Int32, pgtype.Int8OID: parquet.Int64,
	pgtype.Float4OID: parquet.Double, pgtype.Float8OID: parquet.Double, pgtype.NumericOID: parquet.Double,
	pgtype.DateOID: parquet.Date, pgtype.TimestampOID: parquet.Timestamp, pgtype.TimestamptzOID: parquet.Instant,
}

// matrices are the columns of the view results that have two dimensions, which their type does not tell.
var matrices = []string{"matrix", "coupling"}

func typedColumn(types *pgtype.Map, f pgconn.FieldDescription) parquet.Column {
	// Semicolons divide an array of boxes, so it stays one string.
	if t, ok := types.TypeForOID(f.DataTypeOID); ok && t.OID != pgtype.BoxArrayOID {
		if array, ok := t.Codec.(*pgtype.ArrayCodec); ok {
			column := parquet.Column{Name: f.Name, Type: scalars[array.ElementType.OID], Depth: 1}
			if slices.Contains(matrices, f.Name) {
				column.Depth = 2
			}
			return column
		}
	}
	return parquet.Column{Name: f.Name, Type: scalars[f.DataTypeOID]}
}

// verbatim leaves Postgres's text as it is.
func verbatim(_ *pgtype.Map, _ uint32, raw []byte) tabular.Cell {
	if raw == nil {
		return tabular.Cell{Kind: tabular.Null}
	}
	return tabular.Cell{Kind: tabular.Text, Text: string(raw)}
}

var brackets = strings.NewReplacer("{", "[", "}", "]", "NULL", "null")

// cell turns Postgres's text into JSON where that has the type. NaN and Infinity stay text.
func cell(types *pgtype.Map, oid uint32, raw []byte) tabular.Cell {
	if raw == nil {
		return tabular.Cell{Kind: tabular.Null}
	}
	text := string(raw)
	switch oid {
	case pgtype.Int2OID, pgtype.Int4OID, pgtype.Int8OID, pgtype.Float4OID, pgtype.Float8OID, pgtype.NumericOID:
		if !strings.ContainsAny(text, "NI") {
			return tabular.Cell{Kind: tabular.Number, Text: text}
		}
	case pgtype.BoolOID:
		return tabular.Cell{Kind: tabular.JSON, Text: map[string]string{"t": "true", "f": "false"}[text]}
	case pgtype.JSONOID, pgtype.JSONBOID:
		return tabular.Cell{Kind: tabular.JSON, Text: text}
	case pgtype.Int2ArrayOID, pgtype.Int4ArrayOID, pgtype.Int8ArrayOID, pgtype.Float4ArrayOID, pgtype.Float8ArrayOID, pgtype.NumericArrayOID:
		if !strings.ContainsAny(text, "aI=") {
			return tabular.Cell{Kind: tabular.JSON, Text: brackets.Replace(text)}
		}
	case pgtype.TextArrayOID:
		var texts []*string
		if !strings.HasPrefix(text, "{{") && types.Scan(oid, pgx.TextFormatCode, raw, &texts) == nil {
			encoded, _ := json.Marshal(texts) // strings always encode
			return tabular.Cell{Kind: tabular.JSON, Text: string(encoded)}
		}
	}
	return tabular.Cell{Kind: tabular.Text, Text: text}
}
