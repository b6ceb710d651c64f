//go:build asmgen

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of spatial.Probe, in bytes, and that of a voxel's word.
const (
	probeUnit, probeCentre, probeLast = 0, 12, 24
	probeRow, probeLayer, probeLimit  = 36, 40, 44
	probeVoxels, probeSize            = 48, 64

	levelBits, slopeBits = 11, 7
	slopeSteps           = 4

	// Each probe has a row of scratch memory: the offsets along three axes, and the voxels' numbers.
	rowIndex, rowSize = 96, 128
	maxProbes         = 8
)

// sift emits Field.passes for eight codes at a time. A voxel that has not learnt its bound passes,
// and the result says whether a code that was kept met one.
func sift() {
	build.TEXT("siftCodes", 0,
		"func(codes *uint32, count int, masks *uint32, probes *float32, probeCount int, packs *uint64) (kept int, unknown uint64)")
	build.Pragma("noescape")
	codes, left := build.Load(build.Param("codes"), build.GP64()), build.Load(build.Param("count"), build.GP64())
	masks, first := build.Load(build.Param("masks"), build.GP64()), build.Load(build.Param("probes"), build.GP64())
	end, packs := build.Load(build.Param("probeCount"), build.GP64()), build.Load(build.Param("packs"), build.GP64())
	build.IMUL3Q(operand.U32(probeSize), end, end)
	build.ADDQ(first, end)
	read, kept, unknown, scratch := build.GP64(), build.GP64(), build.GP64(), build.GP64()
	build.LEAQ(build.AllocLocal(maxProbes*rowSize+32).Offset(32), scratch)
	build.ANDQ(operand.I8(-32), scratch)
	build.MOVQ(codes, read)
	build.XORQ(kept, kept)
	build.XORQ(unknown, unknown)
	zero, steps := build.YMM(), build.YMM()
	build.VPXOR(zero, zero, zero)
	build.VBROADCASTSS(build.ConstData("slopeSteps", operand.F32(slopeSteps)), steps)

	build.Label("codes")
	var position [3]reg.VecVirtual
	for d := range position {
		position[d] = lanes(masks, 4*d)
		build.VPAND(operand.Mem{Base: read}, position[d], position[d])
		build.VCVTDQ2PS(position[d], position[d])
	}
	// All probes are located before any is looked up, which keeps the chains of dependent steps short.
	eachProbe("locate", first, end, scratch, func(probe, row reg.Register) { locate(probe, row, position, zero, steps) })
	alive, blind := build.YMM(), build.YMM()
	build.VPCMPEQD(zero, zero, alive)
	build.VPXOR(blind, blind, blind)
	eachProbe("look", first, end, scratch, func(probe, row reg.Register) {
		word := gather(probe, row)
		build.VPAND(atMost(bound(word, row), lanes(probe, probeLimit)), alive, alive)
		build.VPCMPEQD(zero, word, word)
		build.VPOR(word, blind, blind)
	})

	bits, blindBits := build.GP64(), build.GP64()
	build.VMOVMSKPS(alive, bits.As32())
	build.VMOVMSKPS(blind, blindBits.As32())
	dropTail(bits, left)
	build.ANDQ(bits, blindBits)
	build.ORQ(blindBits, unknown)
	packed := build.YMM()
	build.VPMOVZXBD(operand.Mem{Base: packs, Index: bits, Scale: 8}, packed)
	build.VPERMD(operand.Mem{Base: read}, packed, packed)
	build.VMOVDQU(packed, operand.Mem{Base: codes, Index: kept, Scale: 4})
	build.POPCNTQ(bits, bits)
	build.ADDQ(bits, kept)
	build.ADDQ(operand.U8(32), read)
	build.SUBQ(operand.U8(8), left)
	build.JG(operand.LabelRef("codes"))

	build.VZEROUPPER()
	build.Store(kept, build.ReturnIndex(0))
	build.Store(unknown, build.ReturnIndex(1))
	build.RET()
}

func eachProbe(label string, first, end, scratch reg.Register, body func(probe, row reg.Register)) {
	probe, row := build.GP64(), build.GP64()
	build.MOVQ(first, probe)
	build.MOVQ(scratch, row)
	build.Label(label)
	body(probe, row)
	build.ADDQ(operand.U32(rowSize), row)
	build.ADDQ(operand.U8(probeSize), probe)
	build.CMPQ(probe, end)
	build.JB(operand.LabelRef(label))
}

// dropTail clears the bits of the lanes beyond the last code.
func dropTail(bits, left reg.Register) {
	valid := build.GP64()
	build.MOVQ(operand.U32(8), valid)
	build.CMPQ(left, valid)
	build.CMOVQLT(left, valid)
	build.BZHIQ(valid, bits, bits)
}

// lanes returns eight copies of the four bytes at an address.
func lanes(base reg.Register, offset int) reg.VecVirtual {
	copies := build.YMM()
	build.VBROADCASTSS(operand.Mem{Base: base, Disp: offset}, copies)
	return copies
}

func atMost(a, b reg.VecVirtual) reg.VecVirtual {
	build.VCMPPS(lessOrEqual, b, a, a)
	return a
}

// locate fills a row with the voxels that a probe is in, and its offsets from their centres in steps.
func locate(probe, row reg.Register, position [3]reg.VecVirtual, zero, steps reg.VecVirtual) {
	const toNearest = operand.U8(8)
	var index reg.VecVirtual
	for d := range position {
		q, whole := lanes(probe, probeUnit+4*d), build.YMM()
		build.VMULPS(position[d], q, q)
		build.VADDPS(lanes(probe, probeCentre+4*d), q, q)
		build.VMAXPS(zero, q, q)
		build.VMINPS(lanes(probe, probeLast+4*d), q, q)
		build.VROUNDPS(toNearest, q, whole)
		build.VSUBPS(whole, q, q)
		build.VMULPS(steps, q, q)
		if build.VMOVUPS(q, operand.Mem{Base: row, Disp: 32 * d}); d == 0 {
			index = whole
			continue
		}
		// A grid has at most 2^24 voxels, so this is exact.
		build.VMULPS(lanes(probe, [3]int{1: probeRow, 2: probeLayer}[d]), whole, whole)
		build.VADDPS(whole, index, index)
	}
	build.VCVTPS2DQ(index, index)
	build.VMOVDQU(index, operand.Mem{Base: row, Disp: rowIndex})
}

// gather loads eight words one by one. On AMD's processors that is far quicker than VPGATHERDD.
func gather(probe, row reg.Register) reg.VecVirtual {
	base, words := build.GP64(), [2]reg.VecVirtual{build.YMM(), build.YMM()}
	build.MOVQ(operand.Mem{Base: probe, Disp: probeVoxels}, base)
	for lane := range 8 {
		at, into := build.GP64(), words[lane%2]
		build.MOVL(operand.Mem{Base: row, Disp: rowIndex + 4*lane}, at.As32())
		if address := (operand.Mem{Base: base, Index: at, Scale: 4}); lane < 2 {
			build.VPBROADCASTD(address, into)
		} else {
			word := build.YMM()
			build.VPBROADCASTD(address, word)
			build.VPBLENDD(operand.U8(1<<lane), word, into, into)
		}
	}
	build.VPBLENDD(operand.U8(0b10101010), words[1], words[0], words[0])
	return words[0]
}

// bound returns the levels of some voxels at the offsets.
func bound(word reg.VecVirtual, row reg.Register) reg.VecVirtual {
	sum := build.YMM()
	build.VPSLLD(operand.U8(32-levelBits), word, sum)
	build.VPSRLD(operand.U8(32-levelBits), sum, sum)
	build.VCVTDQ2PS(sum, sum)
	for d := range 3 {
		x, slope := operand.Mem{Base: row, Disp: 32 * d}, build.YMM()
		build.VPSLLD(operand.U8(32-levelBits-(d+1)*slopeBits), word, slope)
		build.VPSRAD(operand.U8(32-slopeBits), slope, slope)
		build.VCVTDQ2PS(slope, slope)
		build.VADDPS(x, slope, slope)
		build.VMULPS(x, slope, slope)
		build.VADDPS(slope, sum, sum)
	}
	return sum
}
