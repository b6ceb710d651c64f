package plot

import (
	"strings"

	"github.com/rivo/uniseg"
)

// letterWidth is that of an average letter, in units of the size of its font.
const letterWidth = 0.56

func textWidth(text string, size float64) float64 {
	return letterWidth * size * float64(uniseg.StringWidth(text))
}

// shorten cuts the middle out of a text that is too wide, since names often differ only at their ends.
func shorten(text string, size, width float64) string {
	runes := []rune(text)
	for keep := min(len(runes), int(width/(letterWidth*size))); keep > 1 && textWidth(text, size) > width; keep-- {
		text = string(runes[:keep/2]) + "…" + string(runes[len(runes)-(keep-1)/2:])
	}
	return text
}

// wrap breaks a text into lines of a width.
func wrap(text string, size, width float64) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word, size) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, shorten(word, size, width))
		}
	}
	return lines
}

// The sizes of the text in a chart, and the margin and the pitch of its lines.
const titleSize, labelSize, smallSize, inset, linePitch = 14, 12, 11, 12, 15

// heading is the title of a chart, and some lines in small print.
type heading struct {
	title string
	lines []string
}

func newHeading(title, note string, width float64) heading {
	return heading{shorten(title, titleSize, width-2*inset), wrap(note, smallSize*0.9, width-2*inset)}
}

func (h heading) bottom() float64 { return 26 + linePitch*float64(len(h.lines)) }

func (h heading) draw(out canvas) {
	out.text(h.title, xy{inset, 20}, titleSize, ink, left)
	for i, line := range h.lines {
		out.text(line, xy{inset, 37 + linePitch*float64(i)}, smallSize, grey, left)
	}
}
