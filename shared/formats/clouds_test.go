package formats_test

import (
	"fmt"
	"strings"
	"testing"
)

func ply(format, properties string) string {
	return "ply\nformat " + format + " 1.0\nelement vertex 1\nproperty float x\n" + properties + "property float y\nend_header\n"
}

// las returns a file of version 1.2, with one record of its projection, and a point of class 2 and one of class 6.
func las(format uint8, id uint16, record string) string {
	start := uint32(227 + 54 + len(record))
	return "LASF" + pack(little, make([]byte, 20), []byte{1, 2}, make([]byte, 68), uint16(227), start, uint32(1), format, uint16(20), uint32(2), make([]byte, 20),
		[]float64{0.5, 0.5, 1, 8, 40, 0}, make([]byte, 48), uint16(0), []byte("LASF_Projection\x00"), id, uint16(len(record)), make([]byte, 32)) + record +
		pack(little, []int32{1, 2, 3}, []byte{0, 0, 0, 0x82, 0, 0, 0, 0}, []int32{-1, 4, 5}, []byte{0, 0, 0, 6, 0, 0, 0, 0})
}

const facet = "facet normal 0 0 1\nouter loop\nvertex 1 2 3\nVERTEX 4 5 6\nvertex 1 2 3\nendloop\nendfacet\n"

var cloudCases = []reads{
	{"odd.ply", ply("binary_little_endian", "property bool a\nproperty int64 b\nproperty list uchar unsigned short c\nproperty half d e\n") +
		pack(little, float32(1), true, int64(9), uint8(2), []uint16{9, 9, 9}, float32(2)), "1 2", "-"},
	{"late.ply", "\n" + ply("ascii", "") + "1 2\n", "1 2", "-"},
	{"text.ply", ply("ascii", "property string label\n") + "1 tree 2\n", "1 2", "-"},
	{"after.ply", strings.Replace(ply("binary_big_endian", ""), "end_", "element face 1\nproperty quad q\nend_", 1) + pack(big, []float32{1, 2}), "1 2", "-"},
	{"sized.ply", ply("binary_little_endian", "property size_t q\n") + pack(little, float32(1), int64(9), float32(2)), "1 2", "-"},
	{"unknown.ply", ply("binary_little_endian", "property quad q\nproperty long l\n") + "123456789012", `!the type "quad", whose size is not known`, ""},
	{"class.ply#where=class:2", strings.Replace(ply("ascii", "property uchar class\n"), "vertex 1", "vertex 2", 1) + "1 2 3\n4 5 6\n", "1 3", "-"},
	{"curve long.obj", "v 1 \\\n2 3\nv 4 5 6\nv 7 8 9\nl 3\\\n 1 \\\r\n2\n", "7 8 9; 1 2 3; 4 5 6", "-"},
	{"curve named.obj#curve=b", "v 1 2 3\nv 4 5 6\nv 7 8 9\no a\nl 1 2\no b\nl 3 1\n", "7 8 9; 1 2 3", "-"},
	{"colours.off", "# mesh\nCOFF\n2 1 0\n1 2 3 9 9 9 9\n\n4 5 6 9 9 9 9 # last\n3 0 1 1\n", "1 2 3; 4 5 6", "-"},
	{"modelnet.txt", "OFF1 0 0\n1 2 3\n", "1 2 3", "-"},
	{"bare.off", "1 0 0\n1 2 3\n", "1 2 3", "-"},
	{"any.off", "4nOFF\n2\n1 0 0\n2 4 2\n", "1 2", "-"},
	{"cut.off", "OFF\n3 0 0\n1 2 3\n", "!cut.off:3: the file ends after 1 of the 3", ""},
	{"binary.off", "OFF BINARY\n", "!only OFF in text", ""},
	{"text.stl", "solid a\n" + facet + facet + "endsolid a\n", "1 2 3; 4 5 6", "each corner once"},
	{"cut.stl", "solid a\n" + facet[:45], "!cut short", ""},
	{"solid.dat", "solid facet" + pack(little, make([]byte, 69), uint32(1), []float32{0, 0, 1, 1, 2, 3, 4, 5, 6, 1, 2, 3}, uint16(0)), "1 2 3; 4 5 6", ""},
	{"short.stl", pack(little, make([]byte, 80), uint32(2), make([]byte, 60)), "!ends after 1 of the 2 triangles", ""},
	{"scan.las", las(0, 0, ""), "8.5 41 3; 7.5 42 5", "-"},
	{"ground.las#where=classification:2", las(0, 0, ""), "8.5 41 3", "-"},
	{"keys.las", las(0, 34735, pack(little, []uint16{1, 1, 0, 2, 1024, 0, 1, 2, 2048, 0, 1, 4326})), "°8.5 41; 7.5 42", "left out the heights"},
	{"keys.las#columns=x,y,z,frame=planar", las(0, 34735, pack(little, []uint16{1, 1, 0, 1, 1024, 0, 1, 2})), "8.5 41 3; 7.5 42 5", "-"},
	{"keys.las#columns=x,y", las(0, 34735, pack(little, []uint16{1, 1, 0, 1, 1024, 0, 1, 2})), "°8.5 41; 7.5 42", ""},
	{"wkt.las", las(0, 2112, `COMPD_CS["a",PROJCS["b",GEOGCS["c"]]]`), "8.5 41 3; 7.5 42 5", "taken as planar"},
	{"cut.las", las(0, 0, "")[:300], "!ends after 0 of the 2", ""},
	{"my scan.laz", las(0x80, 0, ""), "!it is LAZ, which tcpsm does not read; first run: laszip -i 'my scan.laz' -o 'my scan'.las", ""},
}

// residues writes a C-alpha for each word, which is A or H for the record, a residue's name, a chain, a
// number and x; or else a line of its own.
func residues(words string) (text string) {
	for word := range strings.FieldsSeq(words) {
		if f := strings.Split(word, ":"); len(f) == 1 {
			text += word + "\n"
		} else {
			text += fmt.Sprintf("%-6s    1  CA  %3s %1s%4s    %8s   0.000   0.000\n", map[string]string{"A": "ATOM", "H": "HETATM"}[f[0]], f[1], f[2], f[3], f[4])
		}
	}
	return text
}

const looseCIF = "data_a\nloop_\n_atom_site.group_PDB\n_atom_site.label_atom_id\n_atom_site.label_comp_id\n_atom_site.label_asym_id\n_atom_site.auth_asym_id\n" +
	"_atom_site.auth_seq_id\n_atom_site.Cartn_x\n_atom_site.Cartn_y\n_atom_site.Cartn_z\nATOM CA ALA A A 1 0 0 0\nHETATM CA XYZ A A 2 3.8 0 0\nHETATM CA GLU B A 3 9 0 0\n"

var structureCases = []reads{
	{"curve inner.pdb", residues("A:ALA:A:1:0 H:XYZ:A:5:20 A:ALA:A:9:40"), "0 0 0; 20 0 0; 40 0 0", "-"},
	{"curve ends.pdb", residues("H:XYZ:A:1:0 H:XYZ:A:2:3.8 A:ALA:A:3:7.6 H:XYZ:A:4:11.4 TER H:GLU:A:5:17 H:CA:A:6:12"), "0 0 0; 3.8 0 0; 7.6 0 0; 11.4 0 0", "left out 1 residue"},
	{"curve ligand.pdb", residues("A:ALA:A:1:0 H:SAM:A:300:9 A:ALA:B:1:5"), "0 0 0", "not joined to a chain"},
	{"curve declared.pdb", "MODRES 1ABC XYZ A    9  SER\n" + residues("A:ALA:A:1:0 H:XYZ:A:9:30"), "0 0 0; 30 0 0", "-"},
	{"curve loose.cif", looseCIF, "0 0 0; 3.8 0 0", "left out 1 residue"},
	{"points.pdb", residues("A:ALA:A:1:0 H:SEP:A:2:3.8"), "0 0 0", "#atoms=hetatm"},
	{"curve frames.pdb", residues("A:ALA:A:1:1 END A:ALA:A:1:2 END A:ALA:A:1:3 END"), "1 0 0", "took model 1 of 3"},
	{"frames.pdb#model=3", residues("A:ALA:A:1:1 ENDMDL A:ALA:A:1:2 ENDMDL END A:ALA:A:1:3"), "3 0 0", "-"},
	{"same.pdb#model=3", strings.Repeat("MODEL        1\n"+residues("A:ALA:A:1:1 ENDMDL"), 2) + "MODEL        1\n" + residues("A:ALA:A:1:3"), "3 0 0", "-"},
	{"curve blank.pdb", residues("A:ALA::1:1 A:ALA::2:2 TER A:ALA::3:3"), "1 0 0; 2 0 0", "took chain 1 of 1,2"},
	{"curve blank.pdb#chain=2", residues("A:ALA::1:1 A:ALA::2:2 A:ALA::1:3"), "3 0 0", "-"},
	{"blank.pdb", residues("A:ALA::1:1 TER A:ALA::1:2"), "1 0 0; 2 0 0", "-"},
	{"curve again.pdb", residues("A:ALA:A:1:1 A:ALA:A:2:2 TER A:ALA:A:1:3"), "1 0 0; 2 0 0", "took chain A of A,A2"},
	{"again.pdb#chain=A", residues("A:ALA:A:1:1 A:ALA:A:2:2 TER A:ALA:A:1:3"), "1 0 0; 2 0 0; 3 0 0", "-"},
	{"curve gap.pdb", residues("A:ALA:A:1:1 TER A:ALA:A:7:2"), "1 0 0; 2 0 0", "-"},
	{"curve wraps.pdb", residues("A:ALA::9999:1 A:ALA::0:2"), "1 0 0; 2 0 0", "-"},
	{"shifted.pdb", residues("A:ALA:A:1:1") + " " + residues("A:ALA:A:2:2"), "!shifted.pdb:2: the record does not begin in column 1", ""},
}

func TestCloudsAndMeshes(t *testing.T)   { checkAll(t, cloudCases) }
func TestBackbonesAreWhole(t *testing.T) { checkAll(t, structureCases) }
