package plot

import (
	"encoding/xml"
	"fmt"
	"image/color"
	"io"
	"math"
	"strings"
)

type svg struct {
	strings.Builder
	clips int
}

func newSVG(width, height int) canvas { return blankSVG(width, height) }

func blankSVG(width, height int) *svg {
	s := &svg{}
	fmt.Fprintf(&s.Builder, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="Helvetica, Arial, sans-serif" stroke-linecap="round" stroke-linejoin="round">`+"\n"+
		`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n", width, height)
	return s
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func tenth(x float64) float64 { return math.Round(10*x)/10 + 0 }

func (s *svg) stroke(lines []line, width float64, colour color.RGBA, inside box) {
	clip := ""
	if inside != everywhere {
		s.clips++
		clip = fmt.Sprintf(` clip-path="url(#c%d)"`, s.clips)
		fmt.Fprintf(&s.Builder, `<clipPath id="c%d"><path d="M%g %gH%gV%gH%[2]gz"/></clipPath>`, s.clips, inside.left, inside.top, inside.right, inside.bottom)
	}
	fmt.Fprintf(&s.Builder, `<path fill="none" stroke="%s" stroke-width="%g"%s d="`, hex(colour), tenth(width), clip)
	pen := xy{math.NaN(), 0}
	for _, l := range lines {
		l, visible := inside.grown(width).cut(l)
		if !visible {
			continue
		}
		from, to := xy{tenth(l.from.x), tenth(l.from.y)}, xy{tenth(l.to.x), tenth(l.to.y)}
		if from != pen {
			fmt.Fprintf(&s.Builder, "M%g %g", from.x, from.y)
		}
		if pen = to; from.y == to.y {
			fmt.Fprintf(&s.Builder, "h%g", tenth(to.x-from.x))
		} else {
			fmt.Fprintf(&s.Builder, "L%g %g", to.x, to.y)
		}
	}
	s.WriteString("\"/>\n")
}

// fill paints boxes, without seams between them.
func (s *svg) fill(boxes []box, colour color.RGBA) {
	fmt.Fprintf(&s.Builder, `<path fill="%s" shape-rendering="crispEdges" d="`, hex(colour))
	for _, b := range boxes {
		fmt.Fprintf(&s.Builder, "M%g %gH%gV%gH%[1]gz", tenth(b.left), tenth(b.top), tenth(b.right), tenth(b.bottom))
	}
	s.WriteString("\"/>\n")
}

func (s *svg) text(text string, at xy, size float64, colour color.RGBA, a align) {
	s.textAt(fmt.Sprintf(`x="%g" y="%g"`, tenth(at.x), tenth(at.y)), text, size, colour, a)
}

// upright writes text that is read from the bottom up.
func (s *svg) upright(text string, at xy, size float64, colour color.RGBA, a align) {
	s.textAt(fmt.Sprintf(`transform="translate(%g %g) rotate(-90)"`, tenth(at.x), tenth(at.y)), text, size, colour, a)
}

func (s *svg) textAt(place, text string, size float64, colour color.RGBA, a align) {
	anchor := map[align]string{left: "start", middle: "middle", right: "end"}[a]
	fmt.Fprintf(&s.Builder, `<text %s font-size="%g" fill="%s" text-anchor="%s">`, place, size, hex(colour), anchor)
	_ = xml.EscapeText(&s.Builder, []byte(text)) // a Builder never fails
	s.WriteString("</text>\n")
}

func (s *svg) write(w io.Writer) error {
	_, err := io.WriteString(w, s.String()+"</svg>\n")
	return err
}
