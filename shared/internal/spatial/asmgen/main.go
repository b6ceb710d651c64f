//go:build asmgen

// Command asmgen writes the AVX2 kernels of package spatial. They use no fused multiply-add and add in
// the order of the portable ones, so both give the same bits. Its build tag spares the tests from compiling avo.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lessOrEqual    = operand.U8(2)
	greaterOrEqual = operand.U8(13)
)

func main() {
	build.ConstraintExpr("!purego")
	for dim := 2; dim <= 3; dim++ {
		ball(dim)
		tube(dim)
		least(dim)
	}
	shell()
	sift()
	build.Generate()
}

func ball(dim int) {
	build.TEXT(fmt.Sprint("scanBall", dim), build.NOSPLIT, "func(columns *float64, stride, count int, q *float64, r2 float64) uint64")
	build.Pragma("noescape")
	q, r2 := vector("q", dim), scalar("r2")
	scan(dim, func(p []reg.VecVirtual) reg.VecVirtual {
		subtract(p, q)
		return compare(dot(p, p), lessOrEqual, r2)
	})
}

func shell() {
	build.TEXT("scanShell", build.NOSPLIT, "func(columns *float64, stride, count int, x, y, z, inner2, outer2 float64) uint64")
	build.Pragma("noescape")
	q, inner2, outer2 := []reg.VecVirtual{scalar("x"), scalar("y"), scalar("z")}, scalar("inner2"), scalar("outer2")
	scan(len(q), func(p []reg.VecVirtual) reg.VecVirtual {
		subtract(p, q)
		dist2 := dot(p, p)
		inside := compare(dist2, lessOrEqual, outer2)
		build.VANDPD(compare(dist2, greaterOrEqual, inner2), inside, inside)
		return inside
	})
}

func compare(a reg.VecVirtual, relation operand.U8, b reg.VecVirtual) reg.VecVirtual {
	holds := build.YMM()
	build.VCMPPD(relation, b, a, holds)
	return holds
}

func tube(dim int) {
	build.TEXT(fmt.Sprint("scanTube", dim), build.NOSPLIT, "func(columns *float64, stride, count int, a, b *float64, r2, inverse float64) uint64")
	build.Pragma("noescape")
	a, e, r2, inverse := vector("a", dim), vector("b", dim), scalar("r2"), scalar("inverse")
	subtract(e, a)
	zero, one, bits := build.YMM(), build.YMM(), build.GP64()
	build.VXORPD(zero, zero, zero)
	build.MOVQ(operand.U64(0x3ff0000000000000), bits)
	build.VMOVQ(bits, one.AsX())
	build.VBROADCASTSD(one.AsX(), one)
	scan(dim, func(p []reg.VecVirtual) reg.VecVirtual {
		subtract(p, a)
		at := dot(p, e)
		build.VMULPD(inverse, at, at)
		build.VMAXPD(zero, at, at)
		build.VMINPD(one, at, at)
		for d := range p {
			along := build.YMM()
			build.VMULPD(at, e[d], along)
			build.VSUBPD(along, p[d], p[d])
		}
		return compare(dot(p, p), lessOrEqual, r2)
	})
}

// scan emits the loop over groups of four points, from the last down, and returns their mask.
func scan(dim int, passes func(p []reg.VecVirtual) reg.VecVirtual) {
	columns, at := loadColumns(dim)
	mask, group := build.GP64(), build.GP64()
	build.XORQ(mask, mask)
	build.DECQ(at)
	build.ANDQ(operand.I8(-4), at)
	build.Label("loop")
	build.VMOVMSKPD(passes(loadPoints(columns, at)), group.As32())
	build.SHLQ(operand.U8(4), mask)
	build.ORQ(group, mask)
	build.SUBQ(operand.U8(4), at)
	build.JGE(operand.LabelRef("loop"))
	build.VZEROUPPER()
	build.Store(mask, build.ReturnIndex(0))
	build.RET()
}

// least takes at least four points. Its groups run from the last four down, and then the first four,
// so it reads no point beyond them.
func least(dim int) {
	build.TEXT(fmt.Sprint("scanLeast", dim), build.NOSPLIT, "func(columns *float64, stride, count int, q *float64) float64")
	build.Pragma("noescape")
	q := vector("q", dim)
	columns, at := loadColumns(dim)
	dist2 := func(at reg.Register) reg.VecVirtual {
		p := loadPoints(columns, at)
		subtract(p, q)
		return dot(p, p)
	}
	first := build.GP64()
	build.XORQ(first, first)
	best := dist2(first)
	build.SUBQ(operand.U8(4), at)
	build.Label("loop")
	build.VMINPD(dist2(at), best, best)
	build.SUBQ(operand.U8(4), at)
	build.JG(operand.LabelRef("loop"))
	other := build.XMM()
	build.VEXTRACTF128(operand.U8(1), best, other)
	build.VMINPD(other, best.AsX(), other)
	build.VUNPCKHPD(other, other, best.AsX())
	build.VMINSD(other, best.AsX(), other)
	build.VZEROUPPER()
	build.Store(other, build.ReturnIndex(0))
	build.RET()
}

func loadColumns(dim int) (columns []reg.Register, count reg.Register) {
	columns = []reg.Register{build.Load(build.Param("columns"), build.GP64())}
	stride := build.Load(build.Param("stride"), build.GP64())
	for d := 1; d < dim; d++ {
		next := build.GP64()
		build.LEAQ(operand.Mem{Base: columns[d-1], Index: stride, Scale: 8}, next)
		columns = append(columns, next)
	}
	return columns, build.Load(build.Param("count"), build.GP64())
}

func loadPoints(columns []reg.Register, at reg.Register) []reg.VecVirtual {
	p := make([]reg.VecVirtual, len(columns))
	for d := range p {
		p[d] = build.YMM()
		build.VMOVUPD(operand.Mem{Base: columns[d], Index: at, Scale: 8}, p[d])
	}
	return p
}

func scalar(name string) reg.VecVirtual {
	address, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	lanes := build.YMM()
	build.VBROADCASTSD(address.Addr, lanes)
	return lanes
}

func vector(name string, dim int) []reg.VecVirtual {
	pointer, lanes := build.Load(build.Param(name), build.GP64()), make([]reg.VecVirtual, dim)
	for d := range lanes {
		lanes[d] = build.YMM()
		build.VBROADCASTSD(operand.Mem{Base: pointer, Disp: 8 * d}, lanes[d])
	}
	return lanes
}

func subtract(a, b []reg.VecVirtual) {
	for d := range a {
		build.VSUBPD(b[d], a[d], a[d])
	}
}

func dot(a, b []reg.VecVirtual) reg.VecVirtual {
	sum := build.YMM()
	build.VMULPD(a[0], b[0], sum)
	for d := 1; d < len(a); d++ {
		product := build.YMM()
		build.VMULPD(a[d], b[d], product)
		build.VADDPD(product, sum, sum)
	}
	return sum
}
