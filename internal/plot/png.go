package plot

import (
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// density is the pixels of a PNG for each of an SVG.
const density = 2

type raster struct {
	image *image.RGBA
	font  *opentype.Font
	err   error
}

func newPNG(width, height int) canvas {
	r := &raster{image: image.NewRGBA(image.Rect(0, 0, density*width, density*height))}
	draw.Draw(r.image, r.image.Bounds(), image.White, image.Point{}, draw.Src)
	r.font, r.err = opentype.Parse(goregular.TTF)
	return r
}

// stroke fills an outline for each line. They all run the same way round, so they add up to their union.
func (r *raster) stroke(lines []line, width float64, colour color.RGBA, inside box) {
	area := image.Rect(int(density*inside.left), int(density*inside.top), int(density*inside.right), int(density*inside.bottom)).Intersect(r.image.Bounds())
	outlines, steps := vector.NewRasterizer(area.Dx(), area.Dy()), int(min(48, 4+width))
	for _, l := range lines {
		l, visible := inside.grown(width).cut(l)
		if !visible {
			continue
		}
		heading, next := math.Atan2(l.to.y-l.from.y, l.to.x-l.from.x), outlines.MoveTo
		for half, end := range [2]xy{l.to, l.from} {
			for step := range steps + 1 {
				sin, cos := math.Sincos(heading + math.Pi*(float64(half)-0.5+float64(step)/float64(steps)))
				next(float32(density*(end.x+cos*width/2)-float64(area.Min.X)), float32(density*(end.y+sin*width/2)-float64(area.Min.Y)))
				next = outlines.LineTo
			}
		}
		outlines.ClosePath()
	}
	outlines.Draw(r.image, area, image.NewUniform(colour), image.Point{})
}

func (r *raster) text(text string, at xy, size float64, colour color.RGBA, a align) {
	var face font.Face
	if r.err == nil {
		face, r.err = opentype.NewFace(r.font, &opentype.FaceOptions{Size: density * size, DPI: 72})
	}
	if r.err != nil {
		return
	}
	pen := font.Drawer{Dst: r.image, Src: image.NewUniform(colour), Face: face}
	pen.Dot = fixed.P(int(density*at.x-float64(a)*float64(pen.MeasureString(text).Round())), int(density*at.y))
	pen.DrawString(text)
}

func (r *raster) write(w io.Writer) error {
	if r.err != nil {
		return r.err
	}
	return png.Encode(w, r.image)
}
