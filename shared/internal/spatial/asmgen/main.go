// Command asmgen writes the AVX2 scans of package spatial. They use no fused multiply-add and add in
// the order of the portable scans, so both give the same bits.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const lessOrEqual = operand.U8(2)

func main() {
	build.ConstraintExpr("!purego")
	for dim := 2; dim <= 3; dim++ {
		ball(dim)
		tube(dim)
	}
	build.Generate()
}

func ball(dim int) {
	build.TEXT(fmt.Sprint("scanBall", dim), build.NOSPLIT, "func(columns *float64, stride, count int, q *float64, r2 float64) uint64")
	build.Pragma("noescape")
	q, r2 := vector("q", dim), scalar("r2")
	scan(dim, r2, func(p []reg.VecVirtual) reg.VecVirtual {
		subtract(p, q)
		return dot(p, p)
	})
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
	scan(dim, r2, func(p []reg.VecVirtual) reg.VecVirtual {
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
		return dot(p, p)
	})
}

// scan emits the loop over groups of four points, from the last down, and returns their mask.
func scan(dim int, r2 reg.VecVirtual, dist2 func(p []reg.VecVirtual) reg.VecVirtual) {
	columns := []reg.Register{build.Load(build.Param("columns"), build.GP64())}
	stride, at := build.Load(build.Param("stride"), build.GP64()), build.Load(build.Param("count"), build.GP64())
	for d := 1; d < dim; d++ {
		next := build.GP64()
		build.LEAQ(operand.Mem{Base: columns[d-1], Index: stride, Scale: 8}, next)
		columns = append(columns, next)
	}
	mask, group := build.GP64(), build.GP64()
	build.XORQ(mask, mask)
	build.DECQ(at)
	build.ANDQ(operand.I8(-4), at)
	build.Label("loop")
	p := make([]reg.VecVirtual, dim)
	for d := range p {
		p[d] = build.YMM()
		build.VMOVUPD(operand.Mem{Base: columns[d], Index: at, Scale: 8}, p[d])
	}
	near := dist2(p)
	build.VCMPPD(lessOrEqual, r2, near, near)
	build.VMOVMSKPD(near, group.As32())
	build.SHLQ(operand.U8(4), mask)
	build.ORQ(group, mask)
	build.SUBQ(operand.U8(4), at)
	build.JGE(operand.LabelRef("loop"))
	build.VZEROUPPER()
	build.Store(mask, build.ReturnIndex(0))
	build.RET()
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
